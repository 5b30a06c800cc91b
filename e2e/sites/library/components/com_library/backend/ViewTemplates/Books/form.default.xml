<?xml version="1.0" encoding="UTF-8"?>
<form type="browse">
  <headerset>
    <header name="title" type="Searchable" label="Title"/>
    <header name="price" label="Price"/>
    <header name="shelves" label="Shelves"/>
    <header name="isbn" label="ISBN"/>
    <header name="enabled" type="Published" label="Status"/>
    <header name="colour" label="Spine"/>
    <header name="cover" label="Cover"/>
  </headerset>
  <fieldset name="items">
    <field name="title" type="Title" url="index.php?option=com_library&amp;view=Book&amp;id=[ITEM:ID]"/>
    <field name="price" type="Number" format_number="true" currency_symbol="€" currency_position="before"/>
    <field name="shelves" type="Model" model="Shelves" value_field="title" multiple="true"/>
    <field name="isbn" type="Text" url="https://example.org/isbn/[ITEM:ISBN]" empty_replacement="Unlisted"/>
    <field name="enabled" type="Published"/>
    <field name="colour" type="Color"/>
    <field name="cover" type="Image"/>
    <field name="again" type="Button" text="Put back" listItemTask="publish"/>
  </fieldset>
</form>
