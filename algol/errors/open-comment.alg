begin
  comment this has no end
end
