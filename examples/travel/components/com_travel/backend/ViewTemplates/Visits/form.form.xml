<?xml version="1.0" encoding="UTF-8"?>
<form validate="true">
  <fieldset name="visit" label="Visit" class="span6">
    <field name="travel_traveller_id" type="Model" model="Travellers" label="Traveller" required="true"/>
    <field name="travel_city_id" type="Model" model="Cities" label="City" required="true"/>
    <field name="visited_on" type="Calendar" label="Date"/>
  </fieldset>
  <fieldset name="stay" label="Stay" class="span6">
    <field name="purpose" type="GenericList" label="Purpose">
      <option value="holiday">Holiday</option>
      <option value="business">Business</option>
      <option value="family">Family</option>
      <option value="study">Study</option>
    </field>
    <field name="nights" type="Number" label="Nights" min="1" max="365"/>
    <field name="cost" type="Number" label="Cost" min="0" append_text="EUR"/>
  </fieldset>
</form>
