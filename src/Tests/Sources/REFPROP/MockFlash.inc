  ! The arguments that every flash of MockREFPROP.F90 has, in its own order.
  use mock
  implicit none
  real(dp) :: T, P, D, z(20), Dl, Dv, x(20), y(20), q, e, h, s, cv, cp, w
  integer :: ierr
  character(*) :: herr
  type(state) :: found
