<?xml version="1.0" encoding="UTF-8"?>
<form type="browse">
  <orm>
    <order><by path="visited_on" direction="DESC"/></order>
    <pagination limit="25"/>
  </orm>
  <views>
    <view title="Visits over time" pinned="1">chart=visited_on</view>
  </views>
  <headerset>
    <header name="travel_traveller_id" type="RowSelect"/>
    <header name="visited_on" type="Period" label="Date"/>
    <header name="traveller" type="Multi" label="Traveller" groupable="1"/>
    <header name="city" type="Multi" label="City" groupable="1"/>
    <header name="city.country" type="Multi" label="Country" groupable="1"/>
    <header name="purpose" type="Multi" label="Purpose" groupable="1">
      <option value="holiday">Holiday</option>
      <option value="business">Business</option>
      <option value="family">Family</option>
      <option value="study">Study</option>
    </header>
    <header name="nights" type="Range" label="Nights" total="sum"/>
    <header name="cost" type="Range" label="Cost" total="sum"/>
    <header name="city.country.continent" type="Multi" label="Continent" groupable="1" onlyFilter="1"/>
    <header name="city.name" type="Searchable" onlyFilter="1"/>
    <header name="traveller.first_name" type="Searchable" onlyFilter="1"/>
    <header name="traveller.last_name" type="Searchable" onlyFilter="1"/>
  </headerset>
  <fieldset name="items">
    <field name="travel_traveller_id" type="SelectRow"/>
    <field name="visited_on" type="Calendar"/>
    <field name="traveller"/>
    <field name="city"/>
    <field name="city.country"/>
    <field name="purpose" type="GenericList">
      <option value="holiday">Holiday</option>
      <option value="business">Business</option>
      <option value="family">Family</option>
      <option value="study">Study</option>
    </field>
    <field name="nights" type="Number"/>
    <field name="cost" type="Number"/>
  </fieldset>
</form>
