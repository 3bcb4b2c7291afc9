% Writes the octave_*.mat files beside it:  octave-cli make_octave_files.m
% Entry n of an array, counted down its columns, is sin(n) + j cos(2 n).
wave = @(varargin) reshape(sin(1:prod([varargin{:}])) + 1i * cos(2 * (1:prod([varargin{:}]))), varargin{:});

h_ul = wave(3, 5, 1);                 % one antenna each, so the last axis is dropped
h_dl = single(wave(2, 2, 3));
h_si = sparse(eye(5, 3));
h_radar_bs = real(wave(5, 2));
doppler_bs_target = [0.1 0.2];        % a row
doppler_bs_direct = [0.3; 0.05];      % a column
carrier = 3.5e9;
save -v7 octave_plain.mat h_ul h_dl h_si h_radar_bs doppler_bs_target doppler_bs_direct carrier
save -v6 octave_plain_v6.mat h_ul h_dl h_si h_radar_bs doppler_bs_target doppler_bs_direct carrier
save octave_text.mat doppler_bs_target

H.h_ul = {wave(4, 1), wave(4, 3)};
H.h_dl = {wave(2, 4); wave(1, 4); wave(3, 4)};
H.H_ul_dl = {wave(2, 1), wave(2, 3); wave(1, 1), wave(1, 3); wave(3, 1), wave(3, 3)};
scenario = struct('pulses', 3, 'cooperation', false, 'weight_ul', [1 2], 'qos_ul', []);
save -v7 octave_struct_of_cells.mat H scenario

h_ul = [];
h_dl = wave(1, 2, 4);
scenario = '{"pulses": 2}';
save -v7 octave_no_uplink.mat h_ul h_dl scenario
