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
o2
n3
o5
o0
o5
o15
v0
n1.5
o5
o15
v1
n1.5
n0.6666666666666666
o5
o0
o5
o15
o0
v0
n-4
n1.5
o5
o15
v1
n1.5
n0.6666666666666666
o5
o0
o5
o15
v0
n1.5
o5
o15
o0
v1
n-3
n1.5
n0.6666666666666666
x2
0 1
1 1
b
3
3
k1
0
G0 2
0 0
1 0
