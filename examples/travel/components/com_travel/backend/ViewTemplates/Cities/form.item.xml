<?xml version="1.0" encoding="UTF-8"?>
<form type="read">
  <fieldset name="city">
    <field name="name" type="Text" label="Name"/>
    <field name="country" label="Country"/>
    <field name="country.continent" label="Continent"/>
    <field name="population" type="Number" label="Population"/>
    <field name="is_capital" type="Boolean" label="Capital"/>
    <field name="latitude" type="Number" label="Latitude"/>
    <field name="longitude" type="Number" label="Longitude"/>
    <field name="enabled" type="Published" label="Status" show_trash="1"/>
    <field name="reviewed_on" type="Calendar" label="Reviewed"/>
    <field name="rating" type="Stars" label="Rating"/>
    <field name="website" type="Url" label="Website" show_link="true"/>
    <field name="notes" type="TextArea" label="Notes"/>
    <field name="travellers" type="Relation" label="Visited by"/>
  </fieldset>
</form>
