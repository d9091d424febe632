# Runs Magic's full DRC on out/$CELL.gds, and prints each broken rule with its number of places.
set cell $env(CELL)
if {![file exists out/$cell.gds]} {
  puts "there is no out/$cell.gds"
  quit -noprompt
}
gds read out/$cell.gds
load $cell
flatten flat
load flat
select top cell
drc euclidean on
drc style drc(full)
drc check
drc catchup
set total 0
foreach {rule boxes} [drc listall why] {
  puts "[llength $boxes] x $rule"
  incr total [llength $boxes]
}
puts "$cell: $total DRC errors"
quit -noprompt
