function [header, groups] = cellfree_receive(host)
% Reads a frame. Its arrays become doubles or logicals, in a struct for each group.
  lengths = fread(host.incoming, 2, 'uint32');
  if numel(lengths) < 2
    exit(0);
  end
  bytes = fread(host.incoming, [1, lengths(1)], '*uint8');
  if host.isOctave
    header = jsondecode(char(bytes));
  else
    header = jsondecode(native2unicode(bytes, 'UTF-8'));
  end
  body = fread(host.incoming, lengths(2), '*uint8');

  none = struct();
  groups = struct('drop', none, 'part', none, 'argument', none, 'kept', none);
  at = 0;
  for i = 1:numel(header.arrays)
    array = header.arrays(i);
    shape = array.shape';
    count = prod(shape);
    switch array.type
      case 'float64'
        width = 8;
        value = typecast(body(at + 1:at + 8 * count), 'double');
      case 'complex128'
        width = 16;
        value = typecast(body(at + 1:at + 16 * count), 'double');
        value = complex(value(1:2:end), value(2:2:end));
      case 'int32'
        width = 4;
        value = double(typecast(body(at + 1:at + 4 * count), 'int32')) + array.isIndex;
      otherwise
        width = 1;
        value = body(at + 1:at + count) ~= 0;
    end
    at = at + 8 * ceil(width * count / 8);
    % In a frame the last index runs fastest, and here the first.
    if numel(shape) > 1
      value = permute(reshape(value, shape(end:-1:1)), numel(shape):-1:1);
    end
    if ~strcmp(array.group, 'source')
      groups.(array.group).(array.name) = value;
    end
  end
end
