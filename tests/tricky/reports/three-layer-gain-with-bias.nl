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
o5
o54
3
o2
n-2
o2
o2
v0
v1
v2
v3
n3
n2
o5
o54
3
o16
o2
o2
v0
v1
v2
v3
n1
n2
o5
o0
v3
n-1
n2
o5
o54
3
o2
o2
v0
v1
v2
v3
n-3
n2
o5
o54
3
o2
n2
o2
o2
v0
v1
v2
v3
n-5
n2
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
