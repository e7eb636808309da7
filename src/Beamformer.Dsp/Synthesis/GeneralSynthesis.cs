using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Fitting;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Nulling;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// The road from a command to codes for all that the vector kernels do not cover: fits, imported patterns, nulls and bands.
/// </summary>
internal sealed class GeneralSynthesis
{
    // Each sample of a held range may need a factorisation of its own.
    private const int HoldSamples = 5;
    private const double DelayProbeRatio = 1e-4;

    // Only a whole sphere can radiate a pencil exactly. On other shapes, the last trace of its form costs up to 16 dB of gain, in large
    // weights that cancel each other, and adds little directivity.
    private const double GainRegularisation = 3e-2;

    private readonly BeamSolver _solver;
    private readonly AntennaArray _array;
    private readonly BeamCommand _command;
    private readonly WantedPattern _wanted;
    private readonly bool _usesDelays;

    // Every element is either at full drive or at its least.
    private readonly bool _isPhaseOnly;
    private readonly double _regularisation;
    private readonly FieldFit? _fit;
    private readonly CancellationToken _cancellation;
    private readonly Quantizer _quantizer;
    private double[]? _delaysS;
    private PlacedNulls? _nulls;

    // Above the largest weight where a keep-out zone has turned the drive down.
    private double _leastFullDriveWeight;

    /// <summary>Takes a valid command whose beams are resolved.</summary>
    public GeneralSynthesis(BeamSolver solver, BeamCommand command, CancellationToken cancellation)
    {
        _solver = solver;
        _array = solver.Array;
        _command = PhaseSteering.AsMade(solver, command);
        _isPhaseOnly = !solver.HasAttenuators || PhaseSteering.Takes(solver, command);
        _cancellation = cancellation;
        _wanted = new WantedPattern(_command.Beams, solver.Array.Mounting, cancellation);
        _usesDelays = command.BandwidthHz > 0 && solver.Channels.All(channel => channel.Phase.DelayPerStateS != 0);
        _regularisation = AsksForGain() ? GainRegularisation : FieldFit.Regularisation;
        _fit = FitAt(command.FrequencyHz);
        Weights = WeightsAt(command.FrequencyHz);
        CommandValidation.RequireWeights(Weights.Any(weight => weight.Magnitude > 1e-200));
        LargestHeldWeight = (_isPhaseOnly ? null : command.HoldLevel)
            ?.Spread(HoldSamples)
            .Cancellable(cancellation)
            .Max(frequencyHz => solver.LargestDrive(WeightsAt(frequencyHz), frequencyHz))
            ?? 0;
        if (_usesDelays)
        {
            ChooseDelays();
        }

        _quantizer = solver.QuantizerAt(command.FrequencyHz, cancellation);
        Codes = Rounded(Weights, FullDriveWeight);
        if (command.Nulls is { Count: > 0 })
        {
            PlaceNulls();
        }

        HoldZones();
    }

    public Complex[] Weights { get; private set; }

    public ChannelCodes[] Codes { get; private set; }

    /// <summary>Null unless keep-out zones have changed the beam.</summary>
    public ChannelCodes[]? CodesWithoutZones { get; private set; }

    public double LargestHeldWeight { get; }

    public double LargestWeight => _solver.LargestDrive(Weights, _command.FrequencyHz);

    public List<string> Warnings { get; } = [];

    public double FullDriveWeight => Math.Max(Math.Max(LargestWeight, LargestHeldWeight), _leastFullDriveWeight);

    private bool HasModes => _wanted.MaxGainBeams.Count < _command.Beams.Count;

    // Delay lines carry the weights across the band by themselves.
    private double FitBandwidthHz => _usesDelays ? 0 : _command.BandwidthHz ?? 0;

    /// <summary>False where a steerer can take a command by itself.</summary>
    public static bool IsNeeded(BeamSolver solver, BeamCommand command)
    {
        var array = solver.Array;
        var needed = command.Nulls is { Count: > 0 } || command.BandwidthHz > 0 || array.Learnt is not null || array.Patch is not null;
        needed |= solver.GateOf(command.Path).Zones.Count > 0;
        if (PhaseSteering.Takes(solver, command))
        {
            return needed || PhaseSteering.NeedsResponse(array);
        }

        needed |= !solver.HasAttenuators;
        for (var index = 0; index < command.Beams.Count; index++)
        {
            needed |= command.Beams[index].Kind == BeamKind.PhaseOnly;
            needed |= command.Beams[index].Kind == BeamKind.MaxGain ? array.IsPolarised || array.IsCoupled : Fits(array, command);
        }

        return needed;
    }

    public static bool NeedsFactorisation(BeamSolver solver, BeamCommand command) =>
        (Fits(solver.Array, command) || command.BandwidthHz > 0)
        && command.Beams.Any(beam => !beam.IsConjugate)
        && !PhaseSteering.Takes(solver, command);

    /// <summary>Whether the wanted pattern is fitted by least squares, and not divided by the mode strengths.</summary>
    public static bool Fits(AntennaArray array, BeamCommand command) =>
        command.Compensation == Compensation.Exact
        && !(array.IsGeodesic && array.Unused.IsEmpty)
        && !RollCorrection.ReplacesFit(array, command);

    private FieldFit? FitAt(double frequencyHz) =>
        HasModes && (Fits(_array, _command) || FitBandwidthHz > 0)
            ? _solver.Fits.For(frequencyHz, FitBandwidthHz, _regularisation, _cancellation)
            : null;

    /// <summary>Whether the beams are plain pencils that fill the aperture of an array which is no even sphere.</summary>
    private bool AsksForGain() =>
        !Aperture.IsEvenSphere(_array)
        && DefaultOrder.For(_array, BeamResolution.OrderRange(_command, _command.FrequencyHz)) is var order
        && _command.Beams.All(beam =>
            beam.IsConjugate || (beam is { Kind: BeamKind.Pencil, Taper: null or Taper.None } && beam.Order >= order)
        );

    private Complex[] WeightsAt(double frequencyHz)
    {
        _array.Patch?.RequireRadiates(_command.Polarization ?? default);
        if (!_isPhaseOnly)
        {
            return SumOfBeams(frequencyHz);
        }

        if (PhaseSteering.Takes(_solver, _command))
        {
            var phasors = new Complex[_array.Count];
            PhaseSteering.Fill(_solver, _command, frequencyHz, aims: [], phasors);
            return AtFullDrive(phasors, _wanted.MaxGainBeams, frequencyHz);
        }

        var weights = SumOfBeams(frequencyHz);
        var largest = weights.Max(Complex.Abs);
        return
        [
            .. weights.Select(
                (weight, element) =>
                    _array.Unused.Contains(element) ? 0 : Complex.FromPolarCoordinates(largest * GainOf(element, frequencyHz), weight.Phase)
            ),
        ];
    }

    /// <summary>
    /// The weights that drive every active channel alike, scaled so that the fields on the beams' axes are their amplitudes.
    /// </summary>
    private Complex[] AtFullDrive(Complex[] phasors, IReadOnlyList<(Direction Axis, Complex Amplitude)> beams, double frequencyHz)
    {
        Complex[] weights = [.. phasors.Select((phasor, element) => phasor * GainOf(element, frequencyHz))];
        var response = new ArrayResponse(_array, frequencyHz, _command.Polarization ?? default);
        var fields = beams
            .Cancellable(_cancellation)
            .Select(beam => response.At(beam.Axis).Co.Apply(weights).Magnitude / _array.Count)
            .ToArray();
        CommandValidation.RequireResponse(fields.Max());
        var scale = beams.Sum(beam => beam.Amplitude.Magnitude) / fields.Sum();
        return Array.ConvertAll(weights, weight => scale * weight);
    }

    private double GainOf(int element, double frequencyHz) => _solver.Channels[element].GainAt(frequencyHz).Magnitude;

    private Complex[] SumOfBeams(double frequencyHz)
    {
        var polarization = _command.Polarization ?? default;
        var weights = FitAt(frequencyHz)?.Weights(_wanted, polarization, _cancellation)
            ?? (
                !HasModes ? new Complex[_array.Count]
                : _array.Patch is not null ? RollCorrection.Weights(_array, _command, polarization, frequencyHz, _cancellation)
                : ReferenceWeights.OfModes(_array, _wanted, _command.Compensation, frequencyHz, _cancellation)
            );
        var largestTerm = weights.Max(Complex.Abs);
        foreach (var (beam, (axis, amplitude)) in _command.Beams.Where(beam => beam.IsConjugate).Zip(_wanted.MaxGainBeams))
        {
            _cancellation.ThrowIfCancellationRequested();
            var term =
                beam.Kind == BeamKind.PhaseOnly
                    ? PhaseOnlyTerm(beam, axis, amplitude, frequencyHz)
                    : MaxGainTerm(axis, amplitude, frequencyHz);
            (weights, largestTerm) = ([.. weights.Zip(term, Complex.Add)], Math.Max(largestTerm, term.Max(Complex.Abs)));
        }

        CommandValidation.RequireWeights(weights.Max(Complex.Abs) > 1e-9 * largestTerm && !_wanted.Cancels(_array, _cancellation));
        return weights;
    }

    private Complex[] MaxGainTerm(Direction axis, Complex amplitude, double frequencyHz)
    {
        var response = _array.Response(axis, frequencyHz, _command.Polarization ?? default);
        var matched = FitBandwidthHz > 0 ? MeanOverBand(axis, response, frequencyHz, FitBandwidthHz) : response;
        return ReferenceWeights.Matched(_array, matched, response, amplitude);
    }

    /// <summary>Among beams of other kinds, a phaseOnly one is a term of the sum like any other.</summary>
    private Complex[] PhaseOnlyTerm(Beam beam, Direction axis, Complex amplitude, double frequencyHz)
    {
        var phasors = new Complex[_array.Count];
        PhaseSteering.Add(_solver, beam, axis, frequencyHz, _command.Polarization ?? default, phasors);
        return AtFullDrive(phasors, [(axis, amplitude)], frequencyHz);
    }

    private void PlaceNulls()
    {
        var samples = NullSamples.For(_array, _command, _cancellation);
        NullSample[] throughChannels = [.. samples.Cancellable(_cancellation).Select(ThroughChannels)];
        int[]? active = _isPhaseOnly ? [.. _array.LiveElements.Where(element => Weights[element] != 0)] : null;
        var (nulled, peak) = NullPlacement.Place(
            active is null ? _array : _array.WithDisabled(Enumerable.Range(0, _array.Count).Except(active)),
            _command,
            _wanted.Aims,
            _isPhaseOnly ? WithLeakage() : Weights,
            throughChannels,
            _isPhaseOnly,
            Warnings,
            _cancellation
        );
        Weights = _isPhaseOnly ? [.. Weights.Zip(nulled, (before, after) => before == 0 ? 0 : after)] : nulled;
        _nulls = new PlacedNulls(samples, throughChannels, peak, active);
        Codes = CodesOf(Weights, FullDriveWeight);
    }

    private void HoldZones()
    {
        var band = ZoneGate.BandOf(_command, _command.FrequencyHz);
        if (_solver.GateOf(_command.Path).Breach(Codes, band, _wanted.Aims, _cancellation) is not { } breach)
        {
            return;
        }

        var holding = new ZoneHolding(
            _solver,
            _command,
            _wanted.Aims,
            new CodedWeights(Weights, FullDriveWeight, Codes),
            _nulls?.ThroughChannels.Select(sample => sample.Response) ?? [],
            _isPhaseOnly,
            _cancellation
        );
        var held = holding.Hold(breach, LargestHeldWeight, CodesOf);
        Warnings.AddRange(holding.WarningsFor(held));
        CodesWithoutZones = Codes;
        Weights = held.Weights;
        Codes = held.Codes;
        _leastFullDriveWeight = held.FullDriveWeight;
    }

    /// <summary>Rounded, and then chosen together for the nulls.</summary>
    private ChannelCodes[] CodesOf(Complex[] weights, double fullDriveWeight)
    {
        var codes = Rounded(weights, fullDriveWeight);
        if (_nulls is var (samples, _, peak, active))
        {
            CodeSearch.Improve(_array, _solver.Channels, _quantizer, samples, codes, peak / fullDriveWeight, active, _cancellation);
        }

        return codes;
    }

    /// <summary>The weights, with what the inactive elements radiate at their least. The active ones must cancel that in a null.</summary>
    private Complex[] WithLeakage()
    {
        var fullDriveWeight = FullDriveWeight;
        return
        [
            .. Weights.Zip(_solver.DrivesOf(Codes, _command.FrequencyHz), (weight, drive) =>
                weight == 0 ? fullDriveWeight * drive : weight
            ),
        ];
    }

    /// <summary>
    /// The responses across the band, each turned into phase with the centre's. Matching their mean keeps the most gain over all of it.
    /// </summary>
    private Complex[] MeanOverBand(Direction axis, Complex[] centre, double frequencyHz, double bandwidthHz)
    {
        Complex[] conjugate = [.. centre.Select(Complex.Conjugate)];
        return FieldFit
            .BandSamples(_array, frequencyHz, bandwidthHz, stepRad: 0.5)
            .Cancellable(_cancellation)
            .Select(sampleHz => _array.Response(axis, sampleHz, _command.Polarization ?? default))
            .Select(response => (Response: response, Turn: Complex.FromPolarCoordinates(1, -response.Apply(conjugate).Phase)))
            .Aggregate(new Complex[centre.Length], (sum, next) =>
                [.. sum.Zip(next.Response, (total, value) => total + (next.Turn * value))]
            );
    }

    private void ChooseDelays()
    {
        var (frequencyHz, stepHz) = (_command.FrequencyHz, _command.FrequencyHz * DelayProbeRatio);
        var delaysS = DelayChoice.WantedDelaysS(_solver.Channels, Weights, WeightsAt(frequencyHz + stepHz), stepHz, out var spareS);
        if (spareS < 0)
        {
            Warnings.Add(
                "The delay lines are too short for this beam, so some wrap by a period and the beam weakens towards the band's edges."
            );
        }

        // The phase that all weights share is turned to match those delays, or some lines would fall a period out from the rest.
        var shared = Weights
            .Zip(delaysS, (weight, delayS) => weight * weight.Magnitude * Complex.FromPolarCoordinates(1, Math.Tau * frequencyHz * delayS))
            .Aggregate(Complex.Add);
        if (spareS * frequencyHz >= 1)
        {
            // With a period to spare the delays can move instead, and the carrier keeps its phase as the beam turns.
            _delaysS = Array.ConvertAll(delaysS, delayS => delayS - (shared.Phase / (Math.Tau * frequencyHz)));
            return;
        }

        (Weights, _delaysS) = ([.. Weights.Select(weight => weight * Complex.FromPolarCoordinates(1, -shared.Phase))], delaysS);
    }

    private ChannelCodes[] Rounded(Complex[] weights, double fullDriveWeight)
    {
        var codes = _isPhaseOnly ? _quantizer.NearestInPhase(weights) : _quantizer.Nearest(weights, fullDriveWeight, _cancellation);
        if (_fit is not null && !_usesDelays && !_isPhaseOnly)
        {
            ErrorShaping.Improve(
                _fit,
                _solver.Channels,
                _quantizer,
                [.. weights.Select(weight => weight / fullDriveWeight)],
                _command.FrequencyHz,
                codes,
                _cancellation
            );
        }

        for (var element = 0; element < _delaysS?.Length; element++)
        {
            _cancellation.ThrowIfCancellationRequested();
            if (_isPhaseOnly && weights[element] == 0)
            {
                continue;
            }

            var channel = _solver.Channels[element];
            var phaseRad = (weights[element] / channel.Response(codes[element] with { PhaseCode = 0 }, _command.FrequencyHz)).Phase;
            codes[element] = codes[element] with
            {
                PhaseCode = DelayChoice.State(channel.Phase, _delaysS[element], phaseRad, _command.FrequencyHz),
            };
        }

        return codes;
    }

    /// <summary>At another frequency, a channel with the same codes may have another gain.</summary>
    private NullSample ThroughChannels(NullSample sample) =>
        sample.FrequencyHz == _command.FrequencyHz
            ? sample
            : sample with
            {
                Response =
                [
                    .. sample.Response.Select(
                        (value, element) =>
                            _solver.Channels[element].Calibration?.IsSilent == true
                                ? 0
                                : value
                                    * _solver.Channels[element].Response(Codes[element], sample.FrequencyHz)
                                    / _solver.Channels[element].Response(Codes[element], _command.FrequencyHz)
                    ),
                ],
            };

    /// <param name="Samples">Their conditions.</param>
    /// <param name="ThroughChannels">The same for weights, which the channels change across a band.</param>
    /// <param name="Peak">The beam's |Σ response·w|.</param>
    /// <param name="Active">The elements of a phase-only beam.</param>
    private sealed record PlacedNulls(NullSample[] Samples, NullSample[] ThroughChannels, double Peak, int[]? Active);
}
