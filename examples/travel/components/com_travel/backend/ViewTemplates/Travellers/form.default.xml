<?xml version="1.0" encoding="UTF-8"?>
<form type="browse">
  <orm>
    <order><by path="last_name"/><by path="first_name"/></order>
    <pagination limit="25"/>
  </orm>
  <headerset>
    <header name="travel_traveller_id" type="RowSelect"/>
    <header name="last_name" type="Searchable" label="Last name"/>
    <header name="first_name" type="Searchable" label="First name"/>
    <header name="email" type="Searchable" label="Email"/>
    <header name="country" type="Multi" label="Home country" groupable="1"/>
    <header name="membership" type="Multi" label="Membership" groupable="1">
      <option value="basic">Basic</option>
      <option value="silver">Silver</option>
      <option value="gold">Gold</option>
    </header>
    <header name="joined_on" type="Period" label="Joined"/>
    <header name="cities" type="Pivot" label="Has visited"/>
  </headerset>
  <fieldset name="items">
    <field name="travel_traveller_id" type="SelectRow"/>
    <field name="last_name" type="Text"/>
    <field name="first_name" type="Text"/>
    <field name="email" type="Email"/>
    <field name="country"/>
    <field name="membership" type="GenericList">
      <option value="basic">Basic</option>
      <option value="silver">Silver</option>
      <option value="gold">Gold</option>
    </field>
    <field name="joined_on" type="Calendar"/>
    <field name="cities" type="Relation"/>
  </fieldset>
</form>
