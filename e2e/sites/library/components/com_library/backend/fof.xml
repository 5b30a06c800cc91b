<?xml version="1.0" encoding="UTF-8"?>
<fof>
  <common>
    <container>
      <option name="title">Library</option>
      <option name="factoryClass">Magic</option>
    </container>
  </common>
  <backend>
    <view name="Books"/>
  </backend>
  <frontend>
    <view name="Books">
      <acl>
        <task name="browse">true</task>
      </acl>
    </view>
  </frontend>
</fof>
