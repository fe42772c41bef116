g3 1 1 0	# problem model
 2 0 1 0 0	# vars, constraints, objectives, ranges, eqns
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 2 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 0 2	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
O0 0
o54
3
o5
o0
o16
v0
n1
n2
o2
n100
o5
o1
v1
o5
v0
n2
n2
n1000000000000
x2
0 -1.2
1 1
b
3
3
k1
0
G0 2
0 0
1 0
