procedure OUTCHARACTER(channel, s, i); value channel, i; integer channel, i; string s;
  outchar(channel, s, i);

procedure OUTLIST(channel, layout, list); value channel; integer channel; procedure layout, list;
begin
  procedure item(x); OUTLISTITEM(x);
  OUTLISTBEGIN(channel); layout; list(item); OUTLISTEND
end;
