: fail ( addr u -- ) stderr write-line drop 3 (bye) ;

: float ( n -- ) ( F: -- r ) s>d d>f ;

: narrow ( d -- n ) over 0< <> if s" integer overflow" fail then ;

: finite? ( -- flag ) ( F: r -- r ) fdup fabs 1.7976931348623157e308 f<= ;

: finite ( F: r -- r ) finite? 0= if s" real overflow" fail then ;

: integer+ ( n1 n2 -- n ) >r s>d r> s>d d+ narrow ;

: integer- ( n1 n2 -- n ) >r s>d r> s>d d- narrow ;

: integer* ( n1 n2 -- n ) m* narrow ;

: integer-neg ( n1 -- n ) s>d dnegate narrow ;

\ Forth's / rounds down, but Algol cuts toward zero.
: div ( n1 n2 -- n )
  dup 0= if s" division by zero" fail then
  dup -1 = if drop integer-neg else >r s>d r> sm/rem nip then ;

: remainder ( n1 n2 -- n )
  dup 0= if s" division by zero" fail then
  dup -1 = if 2drop 0 else >r s>d r> sm/rem drop then ;

: real+ ( F: r1 r2 -- r ) f+ finite ;

: real- ( F: r1 r2 -- r ) f- finite ;

: real* ( F: r1 r2 -- r ) f* finite ;

: real/ ( F: r1 r2 -- r ) fdup f0= if s" division by zero" fail then f/ finite ;

: entier ( -- n ) ( F: r -- )
  fdup fabs 1e19 f> if s" integer overflow" fail then floor f>d narrow ;

\ Forth's fround ties to even, but Algol rounds a half up.
: round ( -- n ) ( F: r -- ) fdup entier fdup floor f- 0.5e0 f>= if 1 integer+ then ;

: iabs ( n1 -- n ) dup 0< if integer-neg then ;

: integer-sign ( n1 -- n ) dup 0< swap 0> - ;

: real-sign ( -- n ) ( F: r -- ) fdup f0< f0> - ;

: integer-compare ( n1 n2 -- n ) 2dup < -rot > - ;

: real-compare ( -- n ) ( F: r1 r2 -- ) fover fover f< f> - ;

: real-sqrt ( F: r1 -- r ) fdup f0< if s" sqrt is undefined" fail then fsqrt ;

: real-ln ( F: r1 -- r ) fdup f0> 0= if s" ln is undefined" fail then fln ;

: no-power ( -- ) s" the power is undefined" fail ;

: integer^i ( n1 n2 -- n )
  2dup or 0= over 0< or if no-power then
  dup 64 > if 1 and 64 + then
  1 swap 0 ?do over integer* loop nip ;

: product ( u -- ) ( F: r1 -- r1 r ) 1e0 0 ?do fover f* loop ;

: real^i ( n -- ) ( F: r1 -- r )
  dup 1 < fdup f0= and if no-power then
  dup 0 65 within if product fnip finite exit then
  dup -64 0 within if
    dup negate product finite? if 1e0 fswap f/ finite? if fnip drop exit then then fdrop
  then
  dup 1 and 0<> fdup f0< and swap fabs float f** finite if fnegate then ;

: any^i ( n1 n2 -- ) ( F: -- r ) dup 0< if swap float real^i else integer^i float then ;

: real^r ( F: r1 r2 -- r )
  fover f0< fover f0= fdup f0> 0= and or if no-power then fswap fabs fswap f** finite ;

: .integer ( n -- ) 0 .r cr ;

: .boolean ( flag -- ) if ." true" else ." false" then cr ;

\ gforth's represent is wrong in the last figures of a large or a small real,
\ so a real is first written out exactly, with its last figure first.
create figures 800 allot

variable #figures

: times ( n -- )
  0 #figures @ 0 ?do over figures i + c@ * + 10 /mod swap figures i + c! loop
  begin ?dup while 10 /mod swap figures #figures @ + c! 1 #figures +! repeat drop ;

: bits ( -- n ) ( F: r -- r ) fdup pad f! pad @ ;

\ The real is the figures times ten to the n.
: expand ( -- n ) ( F: r -- r )
  1 figures c! 1 #figures !
  bits 52 rshift bits 1 52 lshift 1- and over if 1 52 lshift or then times
  1 max 1075 - dup abs 0 ?do dup 0> if 2 else 5 then times loop 0 min ;

: figure ( k -- n ) #figures @ 1- swap - dup 0< if drop 0 else figures + c@ then ;

: reads-back? ( u n -- flag ) ( F: r -- r )
  dup abs 0 <# #s rot sign [char] e hold 2drop 0 #s #> >float if fover f= else false then ;

\ The shortest u for which u times ten to the n reads back as the real.
: shortest ( -- u n ) ( F: r -- )
  expand #figures @ + 0 { n u }
  17 0 do
    u 10 * i figure + to u  n 1- to n
    i 1+ figure 4 > if u u 1+ else u 1+ u then
    dup n reads-back? if nip to u leave then drop
    dup n reads-back? if to u leave then drop
  loop
  fdrop u n begin over 10 mod 0= while swap 10 / swap 1+ repeat ;

: .zeros ( n -- ) 0 max 0 ?do [char] 0 emit loop ;

: .real ( F: r -- )
  bits 0< if [char] - emit then fabs
  fdup f0= if fdrop ." 0.0" cr exit then
  shortest swap 0 <# #s #> rot over + { text length point }
  point -3 17 within 0= if
    text 1 type length 1 > if [char] . emit text 1+ length 1- type then
    [char] e emit point 1- 0 .r
  else point 1 < if ." 0." point negate .zeros text length type
  else point length < if text point type [char] . emit text point + length point - type
  else text length type point length - .zeros ." .0"
  then then then cr ;
