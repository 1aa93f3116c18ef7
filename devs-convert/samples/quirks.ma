% A car wash, written with each liberty that CD++ allows.
#----------------------------------------
# include nothing: this is a comment too
[Top] % Cars queue for two bays.
components : Gate@gate Bays
Components:spare@GATE
in : In closeNow
in :
out : Out unfed

washed
LINK : in IN@gate
link : closeNow type@Gate  closeNow self@gate   % two links, and both reach the gate
Link : out@GATE	car@bays
link :
    done@Bays out@top
link : done@bays washed
link : Out@gate in@spare
//link : out@spare out

[bays]
components : left@Bay
in : car
out : done
link : car in@left
link : out@left done

[gate]
opening : 0:1:70:5
rate : 1.0E-3
policy : first come

[left]
cycle : 00 : 05 : 00 : 000

[ BAYS ]
components : right@Bay queue@Duration
link : car in@right link : out@right done
link : out@right in@queue
link : car out@queue
link : car in@queue
preparation : 0:0:0:0

[right]
cycle : 00:07:30:000
