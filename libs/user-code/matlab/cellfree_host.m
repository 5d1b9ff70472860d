function cellfree_host()
% Runs one .m file of the user's. ../src/process/frames.ts has the protocol.
% It uses only what Octave and MATLAB share, except where it asks which of them it is in.
  folder = getenv('CELLFREE_PIPES');
  host.incoming = fopen(fullfile(folder, 'in'), 'r', 'ieee-le');
  host.outgoing = fopen(fullfile(folder, 'out'), 'w', 'ieee-le');
  host.isOctave = exist('OCTAVE_VERSION', 'builtin') > 0;
  if host.isOctave
    crash_dumps_octave_core(false);
    warning('off', 'octave:get_input:invalid_utf8');
    warning('off', 'Octave:function-name-clash');
    host.pid = getpid();
  end

  request = cellfree_receive(host);
  [host.folder, host.name] = fileparts(request.path);
  % MATLAB may have started in a folder of its own choice.
  cd(host.folder);
  cellfree_send(host, request.id, load_file(host, request), {});
  known = struct();
  while true
    [request, groups] = cellfree_receive(host);
    if ~request.isSameDrop
      known = groups;
    end
    host.id = request.id;
    try
      [reply, arrays] = call_function(host, request, known, groups);
    catch problem
      reply = explain(host, problem);
      arrays = {};
    end
    % A fork that comes back here has finished, and must not answer in its parent's place.
    if host.isOctave && getpid() ~= host.pid
      exit(0);
    end
    cellfree_send(host, request.id, reply, arrays);
    cd(host.folder);
  end
end

function reply = load_file(host, request)
  try
    nargin(host.name);
    reply = struct('kind', 'loaded', 'imports', {{}}, 'stages', {request.stages});
    names = {'MATLAB', 'Octave'};
    reply.versions = struct(names{1 + host.isOctave}, version());
  catch problem
    reply = explain(host, problem);
    if ~isempty(regexpi(problem.message, 'script|invalid function name', 'once'))
      reply.reason = sprintf( ...
        '%s.m is a script, and must be a function; start it with "function result = %s(drop)"', ...
        host.name, host.name);
    end
  end
end

function [reply, arrays] = call_function(host, request, known, groups)
  leave();
  drop = cellfree_merge(cellfree_merge(known.drop, groups.part), request.values);
  drop.kept = known.kept;
  drop.record = @(name, value) leave('record', name, value);
  drop.keep = @(name, value) leave('kept', name, value);
  drop.evaluate = @(varargin) evaluate(host, varargin{:});
  inputs = [{drop}; struct2cell(groups.argument)];
  seed_generators(host, drop.seed);

  results = cell(1, 1 + strcmp(request.form, 'pair'));
  if numel(results) == 2 && any(nargout(host.name) == [0, 1])
    error('cellfree:value', ...
      'positions must return two arrays; start it with "function [aps, users] = %s(drop)"', host.name);
  end
  [results{:}] = feval(host.name, inputs{:});
  isNothing = isempty(results{1});
  arrays = {};
  if isNothing
    % It has no arrays.
  elseif strcmp(request.form, 'names')
    arrays = read_names(request.stage, results{1}, '');
  else
    for i = 1:numel(results)
      arrays{i} = to_array('returned', '', results{i}, [request.stage ' returned']);
    end
  end
  arrays = [arrays, leave()];
  reply = struct('kind', 'returned', 'isNothing', isNothing, 'changed', {{}});
end

function seed_generators(host, seed)
  if host.isOctave
    % Each has a state of its own, and with one seed they would all use the same bits.
    rand('state', [seed; 1]);
    randn('state', [seed; 2]);
    rande('state', [seed; 3]);
    randg('state', [seed; 4]);
    randp('state', [seed; 5]);
  else
    rng(seed, 'twister');
  end
end

function array = to_array(group, name, value, subject)
  if ~(isnumeric(value) || islogical(value))
    error('cellfree:value', '%s a %s, and must give numbers', subject, class(value));
  end
  array = struct('group', group, 'name', char(name), 'output', '', 'value', full(value));
end

function arrays = read_names(stage, result, output)
  if ~isstruct(result) || ~isscalar(result)
    error('cellfree:value', '%s returned a %s, and must return one struct of numbers by name', ...
      stage, class(result));
  end
  arrays = {};
  for name = fieldnames(result)'
    value = result.(name{1});
    if isstruct(value) && isempty(output)
      arrays = [arrays, read_names(stage, value, name{1})];
    elseif ~isempty(value)
      arrays{end + 1} = to_array('returned', name{1}, value, ['for ' name{1} ', ' stage ' returned']);
      arrays{end}.output = output;
    end
  end
end

function arrays = leave(group, name, value)
% Notes a record or a value to keep. Without arguments, it gives them all and forgets them.
  persistent keys left
  if isempty(left)
    keys = {};
    left = {};
  end
  if nargin == 0
    arrays = left;
    left = {};
    return
  end
  verbs = struct('record', 'record', 'kept', 'keep');
  array = to_array(group, name, value, ['for ' char(name) ', ' verbs.(group) ' was given']);
  key = [group ' ' array.name];
  at = find([strcmp(keys, key), true], 1);
  keys{at} = key;
  left{at} = array;
end

function result = evaluate(host, varargin)
  persistent count
  count = sum(count) + 1;
  if mod(numel(varargin), 2) == 1 || ~all(cellfun(@(x) ischar(x) || isstring(x), varargin(1:2:end)))
    error('cellfree:evaluate', 'evaluate takes names and values, as in evaluate(''pilots'', pilots)');
  end
  question = struct('kind', 'question', 'names', {{}}, 'candidate', count);
  arrays = {};
  for i = 1:2:numel(varargin)
    [name, value] = varargin{i:i + 1};
    if strcmp(name, 'scheme')
      question.scheme = char(value);
    elseif ~isempty(value)
      arrays{end + 1} = to_array('candidate', name, value, ['for ' char(name) ', evaluate was given']);
    end
  end
  if host.isOctave && getpid() ~= host.pid
    error('cellfree:evaluate', 'only the process that was given a drop can evaluate, not a fork');
  end
  cellfree_send(host, host.id, question, arrays);
  [answer, groups] = cellfree_receive(host);
  if strcmp(answer.kind, 'refusal')
    error('cellfree:evaluate', '%s', answer.reason);
  end
  result = cellfree_merge(groups.drop, answer.values);
end

function reply = explain(host, problem)
% The user's file and line, the error, and then the user's frames. Paths start at the file's folder.
  prefix = [host.folder filesep];
  frames = {};
  place = '';
  for i = 1:numel(problem.stack)
    frame = problem.stack(i);
    isUsers = strncmp(frame.file, prefix, numel(prefix)) && isempty(strfind(frame.file, 'cellfree_'));
    if isUsers && frame.line > 0
      where = sprintf('%s:%d', frame.file(numel(prefix) + 1:end), frame.line);
      frames{end + 1} = sprintf('\n  in %s at %s', frame.name, where);
      if isempty(place)
        place = where;
      end
    end
  end
  message = strtrim(strrep(problem.message, prefix, ''));
  % Octave has the place of a wrong syntax only in the message.
  parsed = regexp(message, 'near line (\d+) of file ([^\n]+)', 'tokens', 'once');
  if ~isempty(parsed)
    place = [parsed{2} ':' parsed{1}];
  elseif isempty(place)
    place = [host.name '.m'];
  end
  reason = [place ': ' message(1:min(end, 1000)) frames{1:min(end, 12)}];
  reply = struct('kind', 'failed', 'reason', reason);
end
