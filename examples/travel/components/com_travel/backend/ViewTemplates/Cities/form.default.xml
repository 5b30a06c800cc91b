<?xml version="1.0" encoding="UTF-8"?>
<form type="browse" norows_placeholder="No cities yet.">
  <orm>
    <order><by path="population" direction="DESC"/></order>
    <pagination limit="25"/>
  </orm>
  <!-- Saved views that everybody has. Each line is a parameter of the grid's address. -->
  <views>
    <view title="Cities by continent" pinned="1">chart=country.continent</view>
    <view title="Largest capitals" pinned="1">f.is_capital={"value":[true]}</view>
  </views>
  <!-- Headers and cells pair by position; a header with onlyFilter takes no column. -->
  <headerset>
    <header name="travel_city_id" type="RowSelect"/>
    <header name="name" type="Searchable" label="City"/>
    <header name="country" type="Multi" label="Country" groupable="1"/>
    <header name="country.continent" type="Multi" label="Continent" groupable="1"/>
    <header name="population" type="Range" label="Population"/>
    <header name="travellers" type="Pivot" label="Visited by"/>
    <header name="reviewed_on" type="Period" label="Reviewed" hidden="1"/>
    <header name="rating" type="Range" label="Rating"/>
    <header name="enabled" type="Published" label="Status" show_trash="1" groupable="1"/>
    <header name="is_capital" type="Multi" label="Capital" onlyFilter="1"/>
    <header name="country.name" type="Searchable" onlyFilter="1"/>
  </headerset>
  <fieldset name="items">
    <field name="travel_city_id" type="SelectRow"/>
    <field name="name" type="Text"/>
    <field name="country"/>
    <field name="country.continent"/>
    <field name="population" type="Number"/>
    <field name="travellers" type="Relation"/>
    <field name="reviewed_on" type="Calendar"/>
    <field name="rating" type="Stars"/>
    <field name="enabled" type="Published" show_trash="1"/>
  </fieldset>
</form>
