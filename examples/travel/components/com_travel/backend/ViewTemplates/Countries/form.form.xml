<?xml version="1.0" encoding="UTF-8"?>
<form validate="true">
  <fieldset name="country" label="Country" class="span6">
    <field name="name" type="Text" label="Name" required="true"/>
    <field name="native_name" type="Text" label="Native name"/>
    <field name="travel_continent_id" type="Model" model="Continents" label="Continent" required="true"/>
  </fieldset>
  <fieldset name="codes" label="Codes" class="span6">
    <field name="code" type="Text" label="Code" description="Two letters, from ISO 3166-1." required="true"/>
    <field name="currency" type="Text" label="Currency" hint="EUR"/>
    <field name="calling_code" type="Text" label="Calling code" hint="+351"/>
  </fieldset>
  <field name="cities" type="Relation" label="Cities"/>
</form>
