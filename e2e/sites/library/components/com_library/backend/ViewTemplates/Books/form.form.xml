<?xml version="1.0" encoding="UTF-8"?>
<form tabbed="1" validate="true">
  <fieldset name="book" label="Book" class="tab-pane active">
    <field name="title" type="Text" label="Title" required="true"/>
    <field name="shelves" type="Model" model="Shelves" value_field="title" multiple="true" label="Shelves"/>
    <field name="looks" type="Spacer" label="How it looks"/>
    <field name="colour" type="Color" label="Spine"/>
  </fieldset>
  <fieldset name="loan" label="Loan" class="tab-pane">
    <field name="place" type="Radio" label="Place">
      <option value="shelf">On the shelf</option>
      <option value="lent">Lent out</option>
    </field>
    <field name="borrower" type="Text" label="Borrower" showon="place:lent"/>
  </fieldset>
</form>
