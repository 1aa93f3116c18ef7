% One small space for each feature of the language.
#include(Features.INC)

[top]
components : blinker Delays layers gate logic faults
components : clock@Generator
in : pulse halt load trouble
out : lateOut firmOut heat passed
link : pulse pulse@delays
link : late@delays lateOut
link : firm@delays firmOut
link : heat@layers heat
link : halt stop@clock
link : out@clock tick@gate
link : load load@gate
link : passed@gate passed
link : trouble trouble@faults

[clock]
distribution : constant
value : 0.25
initial : 3
increment : 2

[blinker] % Life on a torus, by way of macros.
type : cell
width : 5
height : 5
delay : transport
border : wrapped
neighbors : #macro(moore)
initialValue : 0
initialRowValue : 0 11001
localTransition : life

[life]
rule : 1 #macro(Step) { #macro(survives) } % Survival.
% Birth.
rule : 1 #macro(Step) { (0,0) = 0 and trueCount = 3 }
rule : 0 #macro(Step) { t}
[delays]
components : late firm
in : pulse
out : late firm
link : pulse in@late
link : pulse in@firm
link : out@late late
link : out@firm firm

[late] % A short pulse gets through a transport delay.
type : cell
dim : (1, 2)
delay : transport
defaultDelayTime : 10
border : nowrapped
neighbors : (0,-1) (0,0)
initialValue : 0
in : in
out : out
link : in in@late(0,0)
link : out@late(0, 1) out
localTransition : follow

[firm] % It does not get through an inertial one.
type : cell
dim : (1,2)
delay : inertial
defaultDelayTime : 10
border : nowrapped
neighbors : (0,-1) (0,0)
initialValue : 0
in : in
out : out
link : in in@firm(0,0)
link : out@firm(0,1) out
localTransition : follow

[follow]
rule : {(0,-1)} 100.9 { not isUndefined((0,-1)) }
rule : {(0,0)} 0 { t }

[layers] % Three axes, zones, data files, neighbour ports and variables.
type : cell
dim : (2,1,3)
delay : transport
border : nowrapped
neighbors : (0,0,0) (-1,0,0)
neighborPorts : heat type
stateVariables : step gain
stateValues : 0 1
initialValue : 7
initialCellsValue : layers.val
initialVariablesValue : layers.var
out : heat
link : heat@layers(0,0,1) heat
zone : warm { (0,0,0)..(1,0,2) }
zone : copy { (1,0,0)..(1,0,1) }
zone : rest { (1,0,1) (1,0,2) }

[warm]
% The slow change of `heat` must not undo the quick one of `type`, which overtakes it.
rule : { ~heat := (0,0,0)~heat * $gain + $step; } { $step := 1; $gain := $gain + $step; } {50 + $step} { $step = 0 }
rule : {} 0 { t }

[copy]
rule : { ~heat := 30; } { $step := 1; } 80 { $step = 0 }
rule : { ~type := stateCount(7, ~type); ~out := (-1,0,0)~heat; } { $step := 2; } 10 { $step = 1 }
rule : {} 0 { t }

[rest]
rule : {(0,0,0)} 0 { t }

[gate] % Inputs with rules of their own, and `send`.
type : cell
dim : (1,2)
delay : inertial
border : nowrapped
neighbors : (0,0)
neighborPorts : time
initialValue : 0
in : tick load
out : passed
link : tick a@gate(0,0)
link : load b@gate(0,0)
link : load b@gate(0,1)
link : done@gate(0,0) passed
portInTransition : a@gate(0,0) large
portInTransition : b@gate(0,0) note
portInTransition : b@gate(0,1) small
localTransition : gate
rule : {} 0 { t }

[large]
rule : { ~out := 100; } 1 { portValue(thisPort) > 6 and send(done, portValue(b)) = 0 }
else : small

[small]
rule : { ~out := portValue(thisPort); ~time := time; } 1 { t }

[note]
rule : -1 1 { t }

[logic] % Each column tries one thing.
type : cell
dim : (2,12)
delay : transport
border : nowrapped
neighbors : (0,0) (1,0) (0,-1)
initialValue : 0
initialMapValue : logic.map
localTransition : idle
zone : trials { (0,0)..(0,11) }

[trials]
rule : { if((time >= 0 or time = 1) and not time = 0, 1, 2) } 5 { cellPos(1) = 0 }
rule : { ifu(? < 1, 1, 2, 3) + ifu(? <= ?, 10, 20, 30) } 5 { cellPos(1) = 1 }
rule : { ifu(not ? > 1 imp t, 1, 2, 3) + ifu(t xor ? > 1, 10, 20, 30) } 5 { cellPos(1) = 2 }
rule : { if(? < 1 eqv 1 >= ?, 1, 2) + if(not 1 < ?, 10, 20) } 5 { cellPos(1) = 3 }
rule : { 8 - (4 - 1) - 2 * 3 / (1 + 1) -1 } 5 { cellPos(1) = 4 }
rule : { if((1,0) = 20.2, 1, 2) } 5 { cellPos(1) = 5 }
rule : { 1 / (1,0) } 5 { cellPos(1) = 6 }
rule : { undefCount * 10 + falseCount + stateCount(2 + 2) } 5 { cellPos(1) = 7 and time = 0 }
rule : { trunc(-1.5) + cellPos(0 + 1) } 5 { cellPos(1) = 8 }
rule : { if(even((1,0)) and odd(3) and isInt(2) and isPrime(7), -inf, inf) } 5 { cellPos(1) = 9 }
rule : { uniform(4, 4) + binomial(3, 1) } 5 { cellPos(1) = 10 and random < 2 }

[idle]
rule : { (0,0) } 0 { (0,0) >= 0 }
rule : {
    truncUpper(round(fractional(abs(sign(sqrt(exp(ln(log(fact(nextPrime(nth_prime(1))))))))))))
    + sin(cos(tan(sec(cosec(cotan(sinh(cosh(tanh(sech(cosech(1)))))))))))
    + asin(acos(atan(asinh(acosh(atanh(acotanh(degToRad(radToDeg(1)))))))))
    + asec(acotan(asech(acosech(CtoK(KtoC(CtoF(FtoC(KtoF(FtoK(1))))))))))
    + remainder(power(root(1, 2), min(1, 2)), max(logn(1, 2), comb(gcd(1, 2), lcm(1, 2))))
    + hip(rectToPolar_r(1, 2), rectToPolar_angle(polarToRect_x(1, 2), polarToRect_y(1, 2)))
    + randomSign + randInt(exponential(poisson(chi(1)))) + normal(beta(1, 2), gamma(1, f(1, 2)))
    + pi + e + golden + catalan + euler_gamma + rydberg + grav + bohr_radius + bohr_magneton
    + boltzmann + accel + light + electron_charge + electron_mass + proton_mass + neutron_mass
    + planck + avogadro + amu + pem + ideal_gas + faraday + stefan_boltzmann
} 0 { (0,0) < 0 }

[faults] % The value of an input chooses how the run fails.
type : cell
dim : (1,1,2,2)
delay : transport
border : wrapped
neighbors : (0,0,0,0)
initialValue : 0
in : trouble
link : trouble in@faults(0,0,1,0)
portInTransition : in@faults(0,0,1,0) chosen
localTransition : faults
rule : 0 0 { t }

[chosen]
rule : 1 { 0 - 5 } { portValue(thisPort) = 1 }
rule : { (0,0,0,1) } 0 { portValue(thisPort) = 2 }
rule : { cellPos(portValue(in)) } 0 { portValue(thisPort) > 3 }
