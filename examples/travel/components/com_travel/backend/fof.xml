<?xml version="1.0" encoding="UTF-8"?>
<fof>
  <common>
    <container>
      <option name="title">Travel</option>
      <option name="factoryClass">Magic</option>
      <option name="scaffolding">1</option>
    </container>

    <model name="Cities">
      <config>
        <option name="label">name</option>
      </config>
      <relation type="belongsTo" name="country" foreignModelClass="Countries"/>
      <relation type="belongsToMany" name="travellers" foreignModelClass="Travellers" pivotTable="#__travel_visits"/>
    </model>

    <model name="Countries">
      <config>
        <option name="label">name</option>
      </config>
      <relation type="belongsTo" name="continent" foreignModelClass="Continents"/>
      <relation type="hasMany" name="cities" foreignModelClass="Cities"/>
    </model>

    <model name="Continents">
      <config>
        <option name="label">name</option>
      </config>
      <relation type="hasMany" name="countries" foreignModelClass="Countries"/>
    </model>

    <model name="Travellers">
      <config>
        <option name="label">{first_name} {last_name}</option>
      </config>
      <relation type="belongsTo" name="country" foreignModelClass="Countries"/>
      <relation type="belongsTo" name="theme" foreignModelClass="Themes"/>
      <relation type="belongsToMany" name="cities" foreignModelClass="Cities" pivotTable="#__travel_visits"/>
    </model>

    <model name="Visits">
      <relation type="belongsTo" name="traveller" foreignModelClass="Travellers"/>
      <relation type="belongsTo" name="city" foreignModelClass="Cities"/>
    </model>

    <model name="Themes">
      <config>
        <option name="label">title</option>
      </config>
    </model>

    <model name="Tips"/>
  </common>

  <backend>
    <dispatcher>
      <option name="defaultView">Cities</option>
    </dispatcher>

    <!-- Each user is shown only the buttons whose tasks they may run. -->
    <view name="Cities">
      <toolbar task="browse">
        <button type="new"/>
        <button type="edit"/>
        <button type="copy"/>
        <button type="custom" task="review"/>
        <button type="divider"/>
        <button type="publish"/>
        <button type="unpublish"/>
        <button type="trash"/>
        <button type="delete"/>
      </toolbar>
      <toolbar task="edit">
        <button type="apply"/>
        <button type="save"/>
        <button type="savenew"/>
        <button type="save2copy"/>
        <button type="cancel"/>
      </toolbar>
    </view>
    <view name="Countries"/>
    <view name="Continents"/>
    <view name="Travellers"/>
    <view name="Visits"/>
    <view name="Themes"/>
    <view name="Tips"/>
  </backend>
</fof>
