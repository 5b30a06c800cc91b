<?xml version="1.0" encoding="UTF-8"?>
<form type="browse">
  <orm>
    <groupOrder><by path="continent"/></groupOrder>
    <order><by path="name"/></order>
    <pagination limit="50"/>
  </orm>
  <headerset>
    <header name="travel_country_id" type="RowSelect"/>
    <header name="name" type="Searchable" label="Country"/>
    <header name="native_name" type="Searchable" label="Native name"/>
    <header name="code" type="Searchable" label="Code"/>
    <header name="currency" type="Multi" label="Currency" groupable="1"/>
    <header name="calling_code" type="Field" label="Calling code"/>
    <header name="continent" type="Multi" label="Continent" groupable="1"/>
  </headerset>
  <fieldset name="items">
    <field name="travel_country_id" type="SelectRow"/>
    <field name="name" type="Text"/>
    <field name="native_name" type="Text"/>
    <field name="code" type="Text"/>
    <field name="currency" type="Text"/>
    <field name="calling_code" type="Text"/>
    <field name="continent"/>
  </fieldset>
</form>
