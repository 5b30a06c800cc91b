<?xml version="1.0" encoding="UTF-8"?>
<config>
  <fieldset name="lending" label="Lending">
    <field name="loan_days" type="number" label="Loan period" default="14" min="1"/>
  </fieldset>
</config>
