<?xml version="1.0" encoding="UTF-8"?>
<form type="browse">
  <headerset>
    <header name="title" type="Searchable" label="Title"/>
  </headerset>
  <fieldset name="items">
    <field name="title" type="Text"/>
  </fieldset>
</form>
