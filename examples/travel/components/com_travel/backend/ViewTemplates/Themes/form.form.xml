<?xml version="1.0" encoding="UTF-8"?>
<form validate="true">
  <fieldset name="theme" class="span6">
    <field name="title" type="Text" label="Title" required="true"/>
    <field name="summary" type="Text" label="Summary"/>
    <field name="parent_id" type="Model" model="Themes" label="Part of"/>
  </fieldset>
</form>
