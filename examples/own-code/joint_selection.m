function result = joint_selection(drop)
% Joint AP selection and power control. The whole design is solved once, at the first stage that it
% touches. The later stages return what that one kept.
  switch drop.stage
    case 'awake'
      [serves, powers] = design(drop);
      drop.keep('serves', serves);
      drop.keep('powers', powers);
      result = any(serves, 2);
    case 'clusters'
      result = drop.kept.serves;
    case 'allocate'
      % It is empty where no powers meet the QoS, which says that the drop is infeasible.
      result = drop.kept.powers;
  end
end

function [bestServes, bestPowers] = design(drop)
% In each round, the APs that radiate least go to sleep, and links with little power are cut.
  serves = true(size(drop.gainsDb));
  bestServes = serves;
  bestPowers = [];
  bestEe = 0;
  while true
    trial = drop.evaluate('awake', any(serves, 2), 'serves', serves, 'scheme', 'max-ee');
    if ~strcmp(trial.status, 'solved') || trial.eeMbitPerJ <= bestEe
      return
    end
    bestServes = serves;
    bestPowers = trial.powers;
    bestEe = trial.eeMbitPerJ;

    share = trial.powers ./ sum(trial.powers, 1);
    awake = find(any(serves, 2));
    [~, order] = sort(sum(share(awake, :), 2));
    serves(awake(order(1:ceil(drop.options.step * numel(awake)))), :) = false;
    serves(share < drop.options.leastShare) = false;
    if ~all(any(serves, 1))
      return
    end
  end
end
