@NFA-explicit
%Alphabet-auto
%Initial p
%Final r
p a p
p b p
p a q
q b r
