function fields = cellfree_merge(fields, more)
% The fields of both structs.
  for name = fieldnames(more)'
    fields.(name{1}) = more.(name{1});
  end
end
