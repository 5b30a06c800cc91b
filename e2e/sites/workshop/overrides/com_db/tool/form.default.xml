<form type="browse">
  <headerset>
    <header name="name"/>
    <header name="size" type="Parity"/>
    <header name="note"/>
  </headerset>
  <fieldset name="items">
    <field name="name" type="Shout"/>
    <field name="size" type="Gauge"/>
    <field name="note"/>
  </fieldset>
</form>
