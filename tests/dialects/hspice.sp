Buffer of two inverters
.option post scale=1u
.global vdd! gnd!
.param wn=1 $the unit inverter
.macro inverter a y size=1
mn y a gnd! gnd! nmos w='size*wn' l=0.5 $ pull down
mp y a vdd! vdd! pmos w='2*size*wn' \
   l=0.5 nf=2
.eom
.subckt buffer a y
x1 a mid inverter
x2 mid y inverter size=2
.ends buffer
xdut in out buffer
vdd vdd! 0 1.8
.tran 1n 20n
.alter
.param wn=7
.end
