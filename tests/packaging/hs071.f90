! HS071 through Ipopt's Fortran interface. The integer array brings an iteration to stop at, and the real one the
! sphere's squared radius.
module hs071
  implicit none
  integer(8) :: problem
contains
  subroutine objective(n, x, new_x, f, integers, reals, flag)
    integer :: n, new_x, integers(*), flag
    double precision :: x(n), f, reals(*)
    f = x(1) * x(4) * sum(x(1:3)) + x(3)
  end subroutine

  subroutine gradient(n, x, new_x, slopes, integers, reals, flag)
    integer :: n, new_x, integers(*), flag
    double precision :: x(n), slopes(n), reals(*)
    slopes = [x(4) * (x(1) + sum(x(1:3))), x(1) * x(4), x(1) * x(4) + 1, x(1) * sum(x(1:3))]
  end subroutine

  subroutine constraints(n, x, new_x, m, g, integers, reals, flag)
    integer :: n, new_x, m, integers(*), flag
    double precision :: x(n), g(m), reals(*)
    g = [product(x), sum(x**2) - reals(1)]
  end subroutine

  subroutine jacobian(task, n, x, new_x, m, entries, rows, columns, values, integers, reals, flag)
    integer :: task, n, new_x, m, entries, rows(entries), columns(entries), integers(*), flag
    double precision :: x(n), values(entries), reals(*)
    if (task == 0) then
      rows = [1, 1, 1, 1, 2, 2, 2, 2]
      columns = [1, 2, 3, 4, 1, 2, 3, 4]
    else
      values = [product(x) / x, 2 * x]
    end if
  end subroutine

  subroutine hessian(task, n, x, new_x, factor, m, lambda, new_lambda, entries, rows, columns, values, integers, &
                     reals, flag)
    integer :: task, n, new_x, m, new_lambda, entries, rows(entries), columns(entries), integers(*), flag
    double precision :: x(n), factor, lambda(m), values(entries), reals(*)
    integer, parameter :: i(10) = [1, 2, 2, 3, 3, 3, 4, 4, 4, 4], j(10) = [1, 1, 2, 1, 2, 3, 1, 2, 3, 4]
    if (task == 0) then
      rows = i
      columns = j
    else
      values = factor * [2 * x(4), x(4), 0d0, x(4), 0d0, 0d0, x(1) + sum(x(1:3)), x(1), x(1), 0d0]
      values = values + merge(2 * lambda(2), lambda(1) * product(x) / (x(i) * x(j)), i == j)
    end if
  end subroutine

  subroutine observe(mode, iteration, f, inf_pr, inf_du, mu, step, regularization, alpha_du, alpha_pr, trials, &
                     integers, reals, flag)
    integer :: mode, iteration, trials, integers(*), flag
    double precision :: f, inf_pr, inf_du, mu, step, regularization, alpha_du, alpha_pr, reals(*)
    integer, external :: ipgetcurriterate, ipgetcurrviolations
    double precision :: x(4), violations(2), spare(4)
    if (iteration < integers(1)) return
    flag = 1
    if (ipgetcurriterate(problem, 0, 1, 0, 0, 0, 4, x, spare, spare, 2, spare, spare) /= 0) error stop
    if (ipgetcurrviolations(problem, 0, 0, 0, 0, 1, 4, spare, spare, spare, spare, spare, 2, violations, spare) /= 0) &
      error stop
    if (abs(abs(sum(x**2) - reals(1)) - violations(2)) < 1d-12) integers(2) = iteration
  end subroutine
end module

program client
  use hs071
  implicit none
  include 'IpReturnCodes.inc'
  integer(8), external :: ipcreate
  integer, external :: ipsolve, ipaddstroption, ipaddnumoption, ipaddintoption, ipopenoutputfile, ipsetproblemscaling
  double precision :: x(4) = [1, 5, 5, 1], g(2), f, lambda(2), z_lower(4), z_upper(4), reals(1) = 40
  character(len=30) :: padded = 'nlp_scaling_method'
  integer :: integers(2) = [2, 0], status

  problem = ipcreate(4, [1d0, 1d0, 1d0, 1d0], [5d0, 5d0, 5d0, 5d0], 2, [25d0, 0d0], [2d19, 0d0], 8, 10, 1, &
                     objective, constraints, gradient, jacobian, hessian)
  if (problem == 0) error stop
  if (ipaddintoption(problem, 'print_level', 0) /= 0) error stop
  if (ipaddnumoption(problem, 'tol', 1d-9) /= 0) error stop
  if (ipaddstroption(problem, padded, 'user-scaling  ') /= 0) error stop
  if (ipsetproblemscaling(problem, 1d0, [1d0, 1d0, 1d0, 1d0], [0.1d0, 0.1d0]) /= 0) error stop
  print '(a, i0)', 'refuses ', ipaddnumoption(problem, 'toll', 1d-9)
  if (ipopenoutputfile(problem, 'hs071.log', 5) /= 0) error stop

  call ipsetcallback(problem, observe)
  status = ipsolve(problem, x, g, f, lambda, z_lower, z_upper, integers, reals)
  if (status /= IP_USER_REQUESTED_STOP) error stop
  print '(a, i0, a, i0, a)', 'stopped ', status, ', after ', integers(2), ' iterations, with sphere - 40 = violation'

  call ipunsetcallback(problem)
  status = ipsolve(problem, x, g, f, lambda, z_lower, z_upper, integers, reals)
  print '(a, i0, a, f9.5, a, 4f8.5, a, f9.5, f8.5)', 'status ', status, ', f', f, ', x', x, ', lambda', lambda
  call ipfree(problem)
  print '(a, i0)', 'freed ', problem
end program
