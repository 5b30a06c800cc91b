<?xml version="1.0" encoding="UTF-8"?>
<form type="browse">
  <headerset>
    <header name="travel_theme_id" type="RowSelect"/>
    <header name="title" type="Searchable" label="Theme"/>
    <header name="summary" type="Searchable" label="Summary"/>
  </headerset>
  <fieldset name="items">
    <field name="travel_theme_id" type="SelectRow"/>
    <field name="title" type="Text"/>
    <field name="summary" type="Text"/>
  </fieldset>
</form>
