function result = low_resolution(drop)
% A whole model: the uplink with low-resolution converters, and with known channels.
% This is the body of a script's loop over drops. It gives two curves, MR and MMSE.
  point = drop.point;
  bits = drop.options.bits;
  gain = kron(10 .^ (drop.gainsDb(drop.awake, :) / 10), ones(point.antennas, 1));
  snr = point.userPowerW * gain / drop.noiseW;
  [antennas, users] = size(snr);

  % A converter scales its input by 1 - rho, and adds noise. The values are from Max (1960).
  distortions = [0.3634, 0.1175, 0.03454, 0.009497, 0.002499];
  if bits <= numel(distortions)
    rho = distortions(bits);
  else
    rho = pi * sqrt(3) / 2 * 4 ^ -bits;
  end

  rates = zeros(users, 2);
  for r = 1:point.realizations
    H = sqrt(snr / 2) .* complex(randn(antennas, users), randn(antennas, users));
    noise = 1 + rho / (1 - rho) * (1 + sum(abs(H) .^ 2, 2));
    W = H ./ noise;
    combiners = {H, W / (H' * W + eye(users))};
    for c = 1:2
      V = combiners{c};
      heard = abs(V' * H) .^ 2;
      signal = diag(heard);
      sinr = signal ./ (sum(heard, 2) - signal + (abs(V) .^ 2)' * noise);
      rates(:, c) = rates(:, c) + log2(1 + sinr) / point.realizations;
    end
  end

  % Each antenna has two converters, whose power doubles with each bit.
  convertersW = 2 * antennas * drop.options.joulesPerStep * point.bandwidthHz * 2 ^ bits;
  result.totalPowerW = point.staticW + antennas * point.apCircuitW + convertersW ...
    + users * point.userPowerW / point.amplifierEfficiency;
  result.convertersW = convertersW;
  dataShare = 1 - point.pilotSymbols / point.coherenceSymbols;
  result.MR.rates = dataShare * rates(:, 1);
  result.MMSE.rates = dataShare * rates(:, 2);
end
