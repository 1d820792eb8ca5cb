@NFA-bits
%Initial q0
%Final q0 q1
q0 x | y q0
q0 !x q1
q1 \true q1
