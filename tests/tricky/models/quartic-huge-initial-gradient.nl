g3 1 1 0	# problem model
 5 0 1 0 0	# vars, constraints, objectives, ranges, eqns
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 5 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 0 5	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
O0 0
o54
5
o5
o0
v0
n-2000
n4
o5
o0
v1
n-4000
n4
o5
o0
v2
n-6000
n4
o5
o0
v3
n-8000
n4
o5
o0
v4
n-10000
n4
x5
0 2
1 2
2 2
3 2
4 2
b
3
3
3
3
3
k4
0
0
0
0
G0 5
0 0
1 0
2 0
3 0
4 0
