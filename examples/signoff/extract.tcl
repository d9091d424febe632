# Extracts the devices of out/$CELL.gds with Magic, as the subcircuit "flat" of out/$CELL.magic.spice.
set cell $env(CELL)
if {![file exists out/$cell.gds]} {
  puts "there is no out/$cell.gds"
  quit -noprompt
}
cd out
gds read $cell.gds
load $cell
flatten flat
load flat
select top cell
port makeall
extract all
ext2spice lvs
ext2spice -o $cell.magic.spice
quit -noprompt
