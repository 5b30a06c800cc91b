<?xml version="1.0" encoding="UTF-8"?>
<form validate="true">
  <fieldset name="place" label="Place" class="span6">
    <field name="name" type="Text" label="Name" required="true"/>
    <field name="travel_country_id" type="Model" model="Countries" label="Country" required="true"/>
    <field name="population" type="Number" label="Population" min="0" max="100000000" required="true"/>
    <field name="latitude" type="Number" label="Latitude" min="-90" max="90" append_text="°N"/>
    <field name="longitude" type="Number" label="Longitude" min="-180" max="180" append_text="°E"/>
    <field name="is_capital" type="Boolean" label="Capital"/>
  </fieldset>
  <fieldset name="guide" label="Guide" class="span6">
    <field name="enabled" type="Published" label="Status" show_trash="1"/>
    <field name="reviewed_on" type="Calendar" label="Reviewed" description="When this entry was last checked."/>
    <field name="rating" type="Stars" label="Rating"/>
    <field name="website" type="Url" label="Website" hint="https://"/>
    <field name="notes" type="TextArea" label="Notes" rows="5"/>
  </fieldset>
  <fieldset name="visits" label="Visits">
    <field name="travellers" type="Relation" label="Visited by" description="Adding a traveller records a visit today."/>
  </fieldset>
</form>
