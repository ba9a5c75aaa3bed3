! A stand-in for REFPROP's library: its calling convention, units and global state, over the Redlich-Kwong equation.
! Like REFPROP it converges its iterations loosely, and gives up beside the critical point.
module mock
  implicit none
  integer, parameter :: dp = kind(1d0)
  real(dp), parameter :: R = 8.314462618_dp, third = 2**(1/3.0_dp) - 1
  ! From the fluid's file. The ideal gas has cv = R (c0 + c1 T); the melting line rises by melt kPa/K; the bubble and
  ! the dew pressure lie a share glide (1 - T/Tc) to either side of a simple vapour-pressure curve.
  real(dp) :: wm, Tc, Pc, Ttrp, Tmax, Pmax, c0, c1, melt, glide, eta0
  ! The critical point that the file states. REFPROP knows of no dome above it, even if its equation has one there.
  real(dp) :: Tcs, Pcs
  real(dp) :: a, b, Dc, Ptrp
  character(12) :: cas
  integer :: calls = 0, setups = 0, setups_to_fail = 0, setup_error = 0

  type state
    real(dp) :: T, D, P, e, h, s, cv, dPdD, dPdT
  end type

contains

  integer function mock_calls() bind(C)
    mock_calls = calls
  end function

  integer function mock_setups() bind(C)
    mock_setups = setups
  end function

  ! Makes the next calls of SETUPdll fail, which leaves the last fluid loaded.
  subroutine mock_fail_setups(count, code) bind(C)
    integer, value :: count, code
    setups_to_fail = count
    setup_error = code
  end subroutine

  type(state) function at(T, D) result(x)
    real(dp), intent(in) :: T, D
    real(dp) :: attraction
    attraction = a/(b*sqrt(T))*log(1 + b*D)
    x%T = T
    x%D = D
    x%P = D*R*T/(1 - b*D) - a*D**2/(sqrt(T)*(1 + b*D))
    x%e = R*T*(c0 + c1*T/2) - 1.5_dp*attraction
    x%h = x%e + x%P/D
    x%s = R*(c0*log(T) + c1*T - log(D/(1 - b*D))) - attraction/(2*T)
    x%cv = R*(c0 + c1*T) + 0.75_dp*attraction/T
    x%dPdD = R*T/(1 - b*D)**2 - a*D*(2 + b*D)/(sqrt(T)*(1 + b*D)**2)
    x%dPdT = D*R/(1 - b*D) + a*D**2/(2*T*sqrt(T)*(1 + b*D))
  end function

  ! The densest or the thinnest root of the cubic in y = b D.
  real(dp) function root(T, P, dense)
    real(dp), intent(in) :: T, P
    logical, intent(in) :: dense
    real(dp) :: q, w, y, low, high, f, next
    integer :: k
    q = a/(b*R*T*sqrt(T))
    w = P*b/(R*T)
    low = 0
    high = 1
    y = merge(high, low, dense)
    do k = 1, 100
      f = ((q*y + 1 - q + w)*y + 1)*y - w
      if (f < 0) low = y
      if (f > 0) high = y
      next = y - f/((3*q*y + 2*(1 - q + w))*y + 1)
      if (abs(next - y) < 1e-11_dp*y) exit
      y = merge(next, (low + high)/2, next > low .and. next < high)
    end do
    root = next/b
  end function

  type(state) function stable(T, P)
    real(dp), intent(in) :: T, P
    type(state) :: other
    stable = at(T, root(T, P, .true.))
    other = at(T, root(T, P, .false.))
    if (other%e - T*other%s + P/other%D < stable%e - T*stable%s + P/stable%D) stable = other
  end function

  ! Newton's method on equal Gibbs energies, stopped early. One of T and P is moved.
  subroutine equilibrate(T, P, move_T)
    real(dp), intent(inout) :: T, P
    logical, intent(in) :: move_T
    type(state) :: l, v
    real(dp) :: dv, excess, step
    integer :: k
    do k = 1, 20
      l = at(T, root(T, P, .true.))
      v = at(T, root(T, P, .false.))
      if (l%D < 1.0001_dp*v%D) return
      dv = 1/v%D - 1/l%D
      excess = v%e - l%e - T*(v%s - l%s) + P*dv
      step = excess/merge(T*(v%s - l%s), -P*dv, move_T)
      if (move_T) T = T*(1 + step)
      if (.not. move_T) P = P*exp(step)
      if (abs(step) < 1e-4_dp) return
    end do
  end subroutine

  ! A pseudo-pure fluid's is explicit, as in REFPROP.
  real(dp) function saturation_p(T, side) result(P)
    real(dp), value :: T
    integer, intent(in) :: side
    P = Pc*exp(5.5804_dp*(1 - Tc/T))*(1 + merge(glide, -glide, side == 1)*(1 - T/Tc))
    if (glide == 0) call equilibrate(T, P, .false.)
  end function

  real(dp) function saturation_T(P, side) result(T)
    real(dp), value :: P
    integer, intent(in) :: side
    integer :: k
    T = Tc/(1 - log(P/Pc)/5.5804_dp)
    if (glide == 0) call equilibrate(T, P, .true.)
    do k = 1, merge(4, 0, glide > 0)
      T = 1/(1/T + log(saturation_p(T, side)/P)/(5.5804_dp*Tc))
    end do
  end function

  ! Bisects in T for a homogeneous state. The first letter names what is held, the second what rises with T.
  type(state) function search(pair, held, wanted) result(x)
    character(2), intent(in) :: pair
    real(dp), intent(in) :: held, wanted
    real(dp) :: T, step, found
    integer :: k
    step = (Tmax - Ttrp)/2
    T = Ttrp + step
    do k = 1, 22
      step = step/2
      if (pair == 'DE') then
        x = at(T, held)
        found = x%e
      else
        x = stable(T, held)
        found = merge(x%h, merge(x%s, -x%D, pair == 'PS'), pair == 'PH')
      end if
      T = T + merge(step, -step, found < wanted)
    end do
  end function

  subroutine report(failed, code, words, ierr, herr)
    logical, intent(in) :: failed
    integer, intent(in) :: code
    character(*), intent(in) :: words
    integer, intent(out) :: ierr
    character(*), intent(out) :: herr
    calls = calls + 1
    ierr = merge(code, 0, failed)
    herr = ' '
    if (failed) herr = words
  end subroutine

  ! What all flashes return.
  subroutine finish(r, Dl, Dv, x, y, q, cv, cp, w, ierr, herr)
    type(state), intent(in) :: r
    real(dp), intent(out) :: Dl, Dv, x(20), y(20), q, cv, cp, w
    integer, intent(out) :: ierr
    character(*), intent(out) :: herr
    Dl = r%D
    Dv = r%D
    x = 0
    x(1) = 1
    y = x
    q = merge(-998, 998, r%D > Dc)
    cv = r%cv
    cp = cv + r%T*(r%dPdT/r%D)**2/r%dPdD
    w = sqrt(abs(1000*cp/cv*r%dPdD/wm))
    call report(abs(r%T/Tc - 1) < 1e-3_dp .and. abs(r%D/Dc - 1) < 0.2_dp, 248, 'no convergence', ierr, herr)
  end subroutine

  subroutine finish_saturation(T, P, Dl, Dv, x, y)
    real(dp), intent(in) :: T, P
    real(dp), intent(out) :: Dl, Dv, x(20), y(20)
    Dl = root(T, P, .true.)*(1 + 1e-8_dp)
    Dv = root(T, P, .false.)*(1 - 1e-7_dp)
    x = 0
    x(1) = 1
    y = x
  end subroutine

end module

#ifdef VERSION_9_1_0
#define DERVPVTdll private_derivatives
#else
subroutine RPVersion(hv)
  character(*) :: hv
  hv = '10.0.0.mock'
end subroutine
#endif

subroutine SETPATHdll(hpth)
  character(*) :: hpth
  if (len(hpth) /= 255) error stop 'SETPATHdll: wrong hidden length'
end subroutine

subroutine SETUPdll(ncomp, hFiles, hFmix, hrf, ierr, herr)
  use mock
  implicit none
  integer :: ncomp, ierr, file, status
  character(*) :: hFiles, hFmix, hrf, herr
  if (any([len(hFiles), len(hFmix), len(hrf), len(herr)] /= [10000, 255, 3, 255])) error stop 'wrong hidden length'
  if (index(hFiles, achar(0)) + index(hFmix, achar(0)) > 0 .or. hrf /= 'DEF') error stop 'a string is not padded'
  if (ncomp == -1) then
    ierr = 91000
    return
  end if
  setups = setups + 1
  if (setups_to_fail > 0) then
    setups_to_fail = setups_to_fail - 1
    call report(.true., setup_error, '[SETUP error] made to fail', ierr, herr)
    return
  end if
  open (newunit=file, file=trim(hFiles), status='old', action='read', iostat=status)
  if (status == 0) then
    read (file, *, iostat=status) cas, wm, Tc, Pc, Ttrp, Tmax, Pmax, c0, c1, melt, glide, eta0, Tcs, Pcs
    close (file)
  end if
  call report(status /= 0, 101, '[SETUP error 101] error in reading the file', ierr, herr)
  if (status /= 0) return
  a = R**2*Tc**2.5_dp/(9*third*Pc)
  b = third*R*Tc/(3*Pc)
  Dc = third/b
  Ptrp = saturation_p(Ttrp, 1)
end subroutine

subroutine INFOdll(icomp, wmm, Tt, Tnbp, Tcrit, Pcrit, Dcrit, Zc, acf, dip, Rgas)
  use mock
  implicit none
  integer :: icomp
  real(dp) :: wmm, Tt, Tnbp, Tcrit, Pcrit, Dcrit, Zc, acf, dip, Rgas
  calls = calls + icomp
  wmm = wm
  Tt = Ttrp
  Tnbp = saturation_T(101.325_dp, 1)
  Tcrit = Tcs
  Pcrit = Pcs
  ! A stated critical point is seldom exactly the equation's.
  Dcrit = Dc*1.001_dp
  Zc = 1/3.0_dp
  acf = 0.058_dp
  dip = 1
  Rgas = R
end subroutine

subroutine NAMEdll(icomp, hname, hlong, hcas)
  use mock
  implicit none
  integer :: icomp
  character(*) :: hname, hlong, hcas
  calls = calls + icomp
  hname = 'mock'
  hlong = 'Redlich-Kwong fluid'
  hcas = cas
end subroutine

subroutine LIMITSdll(htyp, z, Tlow, Thigh, Dmax, Phigh)
  use mock
  implicit none
  character(*) :: htyp
  real(dp) :: z(20), Tlow, Thigh, Dmax, Phigh
  if (htyp /= 'EOS' .or. sum(z) /= 1) error stop 'LIMITSdll: wrong arguments'
  calls = calls + 1
  Tlow = Ttrp
  Thigh = Tmax
  Dmax = 1/b
  Phigh = Pmax
end subroutine

subroutine REDXdll(z, Tred, Dred)
  use mock
  implicit none
  real(dp) :: z(20), Tred, Dred
  calls = calls + 1
  Tred = Tc
  Dred = Dc
end subroutine

subroutine THERM2dll(T, D, z, P, e, h, s, cv, cp, w, Zf, hjt, af, g, kappa, beta, dPdD, d2PdD2, dPdT, dDdT, dDdP, &
                     d2PdT2, d2PdTD, spare3, spare4)
  use mock
  implicit none
  real(dp) :: T, D, z(20), P, e, h, s, cv, cp, w, Zf, hjt, af, g, kappa, beta, dPdD, d2PdD2, dPdT, dDdT, dDdP
  real(dp) :: d2PdT2, d2PdTD, spare3, spare4, rest(8)
  type(state) :: x
  call DERVPVTdll(T, D, z, dPdD, dPdT, d2PdD2, d2PdT2, d2PdTD, dDdP, dDdT, rest(1), rest(2), rest(3), rest(4), &
                  rest(5), rest(6), rest(7), rest(8))
  x = at(T, D)
  P = x%P
  e = x%e
  h = x%h
  s = x%s
  cv = x%cv
  cp = cv - T*dPdT*dDdT/D**2
  w = sqrt(abs(1000*cp/cv*dPdD/wm))
  Zf = P/(D*R*T)
  af = e - T*s
  g = h - T*s
  kappa = dDdP/D
  beta = -dDdT/D
  hjt = (T*beta - 1)/(D*cp)
  spare3 = 0
  spare4 = 0
end subroutine

! The second derivatives of D and T are left at zero.
subroutine DERVPVTdll(T, D, z, dPdD, dPdT, d2PdD2, d2PdT2, d2PdTD, dDdP, dDdT, d2DdP2, d2DdT2, d2DdPT, dTdP, dTdD, &
                      d2TdP2, d2TdD2, d2TdPD)
  use mock
  implicit none
  real(dp) :: T, D, z(20), dPdD, dPdT, d2PdD2, d2PdT2, d2PdTD, dDdP, dDdT, d2DdP2, d2DdT2, d2DdPT, dTdP, dTdD
  real(dp) :: d2TdP2, d2TdD2, d2TdPD
  type(state) :: x
  calls = calls + 1
  x = at(T, D)
  dPdD = x%dPdD
  dPdT = x%dPdT
  d2PdD2 = 2*b*R*T/(1 - b*D)**3 - 2*a/(sqrt(T)*(1 + b*D)**3)
  d2PdT2 = -0.75_dp*a*D**2/(T*T*sqrt(T)*(1 + b*D))
  d2PdTD = R/(1 - b*D)**2 + a*D*(2 + b*D)/(2*T*sqrt(T)*(1 + b*D)**2)
  dDdP = 1/dPdD
  dDdT = -dPdT/dPdD
  dTdP = 1/dPdT
  dTdD = -dPdD/dPdT
  d2DdP2 = 0
  d2DdT2 = 0
  d2DdPT = 0
  d2TdP2 = 0
  d2TdD2 = 0
  d2TdPD = 0
end subroutine

! Up to the first derivative in delta.
subroutine PHIXdll(itau, idel, tau, delta, z, phi)
  use mock
  implicit none
  integer :: itau, idel, k
  real(dp) :: tau, delta, z(20), phi, y
  calls = calls + 1
  y = third*delta
  phi = -a/(b*R*(Tc/tau)**1.5_dp)*merge(log(1 + y), y/(1 + y), idel == 0)*product([(1.5_dp - k, k=0, itau - 1)])
  if (itau == 0) phi = phi + merge(-log(1 - y), y/(1 - y), idel == 0)
end subroutine

! The second derivative in tau only.
subroutine PHI0dll(itau, idel, T, D, z, phi)
  use mock
  implicit none
  integer :: itau, idel
  real(dp) :: T, D, z(20), phi
  calls = calls + 1
  phi = merge(-(c0 + c1*T), 0.0_dp, itau == 2 .and. idel == 0)
end subroutine

subroutine SATTdll(T, z, kph, P, Dl, Dv, x, y, ierr, herr)
  use mock
  implicit none
  real(dp) :: T, z(20), P, Dl, Dv, x(20), y(20)
  integer :: kph, ierr
  character(*) :: herr
  call report(T > Tcs .or. T < Ttrp, 121, 'the temperature is out of range', ierr, herr)
  if (ierr /= 0) return
  P = saturation_p(T, kph)
  call finish_saturation(T, P, Dl, Dv, x, y)
end subroutine

subroutine SATPdll(P, z, kph, T, Dl, Dv, x, y, ierr, herr)
  use mock
  implicit none
  real(dp) :: T, z(20), P, Dl, Dv, x(20), y(20)
  integer :: kph, ierr
  character(*) :: herr
  call report(P > Pcs .or. P < Ptrp, 141, 'the pressure is out of range', ierr, herr)
  if (ierr /= 0) return
  T = saturation_T(P, kph)
  call finish_saturation(T, P, Dl, Dv, x, y)
end subroutine

subroutine TPFLSHdll(T, P, z, D, Dl, Dv, x, y, q, e, h, s, cv, cp, w, ierr, herr)
#include "MockFlash.inc"
  found = stable(T, P)
  if (T > Tcs) found = at(T, root(T, P, .false.))
  D = found%D*(1 + 1e-8_dp)
  e = found%e
  h = found%h
  s = found%s
  call finish(found, Dl, Dv, x, y, q, cv, cp, w, ierr, herr)
end subroutine

subroutine PDFLSHdll(P, D, z, T, Dl, Dv, x, y, q, e, h, s, cv, cp, w, ierr, herr)
#include "MockFlash.inc"
  found = search('PD', P, -D)
  T = found%T
  e = found%e
  h = found%h
  s = found%s
  call finish(found, Dl, Dv, x, y, q, cv, cp, w, ierr, herr)
end subroutine

subroutine PHFLSHdll(P, h, z, T, D, Dl, Dv, x, y, q, e, s, cv, cp, w, ierr, herr)
#include "MockFlash.inc"
  found = search('PH', P, h)
  T = found%T
  D = found%D
  e = found%e
  s = found%s
  call finish(found, Dl, Dv, x, y, q, cv, cp, w, ierr, herr)
end subroutine

subroutine PSFLSHdll(P, s, z, T, D, Dl, Dv, x, y, q, e, h, cv, cp, w, ierr, herr)
#include "MockFlash.inc"
  found = search('PS', P, s)
  T = found%T
  D = found%D
  e = found%e
  h = found%h
  call finish(found, Dl, Dv, x, y, q, cv, cp, w, ierr, herr)
end subroutine

subroutine HSFLSHdll(h, s, z, T, P, D, Dl, Dv, x, y, q, e, cv, cp, w, ierr, herr)
#include "MockFlash.inc"
  real(dp) :: step
  integer :: k
  step = 12
  P = Pmax*exp(-step)
  do k = 1, 16
    step = step/2
    found = search('PS', P, s)
    P = P*exp(merge(step, -step, found%h + found%T*(s - found%s) < h))
  end do
  T = found%T
  D = found%D
  e = found%e
  call finish(found, Dl, Dv, x, y, q, cv, cp, w, ierr, herr)
end subroutine

subroutine DEFLSHdll(D, e, z, T, P, Dl, Dv, x, y, q, h, s, cv, cp, w, ierr, herr)
#include "MockFlash.inc"
  found = search('DE', D, e)
  T = found%T
  P = found%P
  h = found%h
  s = found%s
  call finish(found, Dl, Dv, x, y, q, cv, cp, w, ierr, herr)
end subroutine

subroutine TRNPRPdll(T, D, z, eta, tcx, ierr, herr)
  use mock
  implicit none
  real(dp) :: T, D, z(20), eta, tcx
  integer :: ierr
  character(*) :: herr
  call report(eta0 == 0, 40, 'no transport equations', ierr, herr)
  eta = eta0*sqrt(T/Tc)*exp(D/Dc)
  tcx = 0.02_dp*(T/Tc + (D/Dc)**2)
  ! A warning comes with results.
  if (ierr == 0 .and. T > 2*Tc) ierr = -51
end subroutine

subroutine SURFTdll(T, Dl, z, sigma, ierr, herr)
  use mock
  implicit none
  real(dp) :: T, Dl, z(20), sigma
  integer :: ierr
  character(*) :: herr
  call report(eta0 == 0 .or. T > Tcs, 1, 'no surface tension', ierr, herr)
  Dl = Dc
  sigma = 0.06_dp*abs(1 - T/Tcs)**1.25_dp
end subroutine

subroutine MELTTdll(T, z, P, ierr, herr)
  use mock
  implicit none
  real(dp) :: T, z(20), P
  integer :: ierr
  character(*) :: herr
  call report(melt == 0, 501, 'no melting equation', ierr, herr)
  P = Ptrp + melt*(T - Ttrp)
end subroutine

subroutine MELTPdll(P, z, T, ierr, herr)
  use mock
  implicit none
  real(dp) :: T, z(20), P
  integer :: ierr
  character(*) :: herr
  call report(melt == 0, 501, 'no melting equation', ierr, herr)
  if (ierr == 0) T = (Ttrp + (P - Ptrp)/melt)*(1 + 1e-8_dp*sin(P))
end subroutine
