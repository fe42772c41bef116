g3 1 1 0	# problem model
 3 1 1 0 1	# vars, constraints, objectives, ranges, eqns
 1 0	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 2 0 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 3 1	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o54
11
o16
o5
o0
v0
n-3
n2
o16
o5
o0
o2
v0
o44
o16
v1
n-2.0109601381069178
n2
o16
o5
o0
o2
v0
o44
o2
n-2
v1
n-1.3479868923516647
n2
o16
o5
o0
o2
v0
o44
o2
n-3
v1
n-0.9035826357366061
n2
o16
o5
o0
o2
v0
o44
o2
n-4
v1
n-0.6056895539839662
n2
o16
o5
o0
o2
v0
o44
o2
n-5
v1
n-0.4060058497098381
n2
o16
o5
o0
o2
v0
o44
o2
n-6
v1
n-0.2721538598682374
n2
o16
o5
o0
o2
v0
o44
o2
n-7
v1
n-0.18243018787565385
n2
o16
o5
o0
o2
v0
o44
o2
n-8
v1
n-0.12228661193509863
n2
o16
o5
o0
o2
v0
o44
o2
n-9
v1
n-0.08197116734187768
n2
o16
o5
o0
o2
v0
o44
o2
n-10
v1
n-0.054946916666202536
n2
O0 0
n0
r
4 0
b
0 -1000000000 1000000000
0 0 1000000000
0 -1000000000 1000000000
k2
1
2
J0 3
0 0
1 0
2 1
G0 1
2 1
