g3 1 1 0	# problem model
 4 0 1 0 0	# vars, constraints, objectives, ranges, eqns
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 4 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 0 4	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
O0 0
o54
5
o16
o43
v0
o2
n-2
o43
o1
v1
v0
o2
n-3
o43
o1
v2
v1
o2
n-4
o43
o1
v3
v2
o2
n-5
o43
o0
o16
v3
n1
b
3
3
3
3
k3
0
0
0
G0 4
0 0
1 0
2 0
3 0
