g3 1 1 0	# problem model
 3 0 1 0 0	# vars, constraints, objectives, ranges, eqns
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 3 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 0 3	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
O0 0
o0
o43
o1
o2
v0
v2
o5
v1
n2
o3
o54
3
o2
n2
v2
o16
v1
v0
o1
o2
v0
v2
o5
v1
n2
x3
0 1
1 5
2 1
b
2 0.01
3
2 0.01
k2
0
0
G0 3
0 0
1 0
2 0
