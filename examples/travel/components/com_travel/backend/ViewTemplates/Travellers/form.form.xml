<?xml version="1.0" encoding="UTF-8"?>
<form validate="true">
  <fieldset name="person" label="Person" class="span6">
    <field name="first_name" type="Text" label="First name" required="true"/>
    <field name="last_name" type="Text" label="Last name" required="true"/>
    <field name="email" type="Email" label="Email" required="true"/>
    <field name="travel_country_id" type="Model" model="Countries" label="Home country"/>
  </fieldset>
  <fieldset name="account" label="Account" class="span6">
    <field name="membership" type="GenericList" label="Membership">
      <option value="basic">Basic</option>
      <option value="silver">Silver</option>
      <option value="gold">Gold</option>
    </field>
    <field name="joined_on" type="Calendar" label="Joined" description="Today, if left empty on a new traveller."/>
    <field name="travel_theme_id" type="Model" model="Themes" label="Main interest"/>
    <field name="newsletter" type="Boolean" label="Gets the newsletter"/>
  </fieldset>
  <!-- Child rows: each link to a city, with the columns that the visit has of its own. -->
  <field name="visits" type="Relation" label="Visits"/>
</form>
