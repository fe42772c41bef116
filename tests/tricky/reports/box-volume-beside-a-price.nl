g3 1 1 0	# problem model
 4 1 1 0 0	# vars, constraints, objectives, ranges, eqns
 1 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 3 4 3	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 3 4	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o54
3
o5
v0
n2
o2
n0.25
o5
v1
n2
o2
n0.1111111111111111
o5
v2
n2
O0 0
o1
o5
o0
v3
n-2
n2
o2
o2
o2
n8
v0
v1
v2
r
1 1
b
3
3
3
3
k3
1
2
3
J0 3
0 0
1 0
2 0
G0 4
0 0
1 0
2 0
3 0
