<world gridSize="4,4,4">
  <blockList blockSize="10,10,10">
    <block position="1,1,0" orientation="0"/>
    <block position="0,0,1" orientation="3"/>
    <block position="1,0,2" orientation="0"/>
  </blockList>
</world>
