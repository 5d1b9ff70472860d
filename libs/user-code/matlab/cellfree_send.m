function cellfree_send(host, id, header, arrays)
% Writes a frame. A row or a column goes as a vector.
  header.id = id;
  header.arrays = cell(1, numel(arrays));
  parts = cell(1, numel(arrays));
  for i = 1:numel(arrays)
    array = arrays{i};
    value = array.value;
    shape = size(value);
    if isvector(value)
      shape = shape(shape > 1);
    end
    value = reshape(permute(value, ndims(value):-1:1), 1, []);
    if islogical(value)
      array.type = 'bool';
      parts{i} = [uint8(value), zeros(1, mod(-numel(value), 8), 'uint8')];
    elseif isreal(value)
      array.type = 'float64';
      parts{i} = typecast(double(value), 'uint8');
    else
      array.type = 'complex128';
      parts{i} = typecast(reshape(double([real(value); imag(value)]), 1, []), 'uint8');
    end
    array.shape = num2cell(shape);
    array.value = 0;
    header.arrays{i} = array;
  end

  if host.isOctave
    text = uint8(jsonencode(header));
  else
    text = unicode2native(jsonencode(header), 'UTF-8');
  end
  text(end + 1:8 * ceil(numel(text) / 8)) = uint8(' ');
  body = [parts{:}];
  lengths = typecast(uint32([numel(text), numel(body)]), 'uint8');
  fwrite(host.outgoing, [lengths, text, body], 'uint8');
  % MATLAB flushes by itself, and has no such function.
  if host.isOctave
    fflush(host.outgoing);
  end
end
