using System.Numerics;
using Beamformer.Dsp.Fitting;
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

    private readonly BeamSolver _solver;
    private readonly AntennaArray _array;
    private readonly BeamCommand _command;
    private readonly WantedPattern _wanted;
    private readonly bool _usesDelays;
    private readonly FieldFit? _fit;
    private readonly CancellationToken _cancellation;
    private double[]? _delaysS;

    /// <summary>Takes a valid command whose beams are resolved.</summary>
    public GeneralSynthesis(BeamSolver solver, BeamCommand command, CancellationToken cancellation)
    {
        _solver = solver;
        _array = solver.Array;
        _command = command;
        _cancellation = cancellation;
        _wanted = new WantedPattern(command.Beams, solver.Array.Mounting, cancellation);
        _usesDelays = command.BandwidthHz > 0 && solver.Channels.All(channel => channel.Phase.DelayPerStateS != 0);
        _fit = FitAt(command.FrequencyHz);
        Weights = WeightsAt(command.FrequencyHz);
        CommandValidation.RequireWeights(Weights.Any(weight => weight.Magnitude > 1e-200));
        LargestHeldWeight = command
            .HoldLevel?.Spread(HoldSamples)
            .Cancellable(cancellation)
            .Max(frequencyHz => solver.LargestDrive(WeightsAt(frequencyHz), frequencyHz))
            ?? 0;
        if (_usesDelays)
        {
            ChooseDelays();
        }

        var quantizer = solver.QuantizerAt(command.FrequencyHz, cancellation);
        Codes = Rounded(quantizer);
        if (command.Nulls is { Count: > 0 })
        {
            var samples = NullSamples.For(_array, command, cancellation);
            (Weights, var peak) = NullPlacement.Place(
                _array,
                command,
                _wanted.Aims,
                Weights,
                [.. samples.Cancellable(cancellation).Select(ThroughChannels)],
                Warnings,
                cancellation
            );
            Codes = Rounded(quantizer);
            CodeSearch.Improve(_array, solver.Channels, quantizer, samples, Codes, peak / FullDriveWeight, cancellation);
        }
    }

    public Complex[] Weights { get; private set; }

    public ChannelCodes[] Codes { get; }

    public double LargestHeldWeight { get; }

    public double LargestWeight => _solver.LargestDrive(Weights, _command.FrequencyHz);

    public List<string> Warnings { get; } = [];

    private double FullDriveWeight => Math.Max(LargestWeight, LargestHeldWeight);

    private bool HasModes => _wanted.MaxGainBeams.Count < _command.Beams.Count;

    // Delay lines carry the weights across the band by themselves.
    private double FitBandwidthHz => _usesDelays ? 0 : _command.BandwidthHz ?? 0;

    /// <summary>Whether the vector kernels can take a command instead.</summary>
    public static bool IsNeeded(AntennaArray array, BeamCommand command)
    {
        var needed = command.Nulls is { Count: > 0 } || command.BandwidthHz > 0 || array.Learnt is not null || array.Patch is not null;
        for (var index = 0; index < command.Beams.Count; index++)
        {
            needed |= command.Beams[index].Kind == BeamKind.MaxGain ? array.Imported is not null || array.IsCoupled : Fits(array, command);
        }

        return needed;
    }

    public static bool NeedsFactorisation(AntennaArray array, BeamCommand command) =>
        (Fits(array, command) || command.BandwidthHz > 0) && command.Beams.Any(beam => beam.Kind != BeamKind.MaxGain);

    /// <summary>Whether the wanted pattern is fitted by least squares, and not divided by the mode strengths.</summary>
    public static bool Fits(AntennaArray array, BeamCommand command) =>
        command.Compensation == Compensation.Exact
        && !(array.IsGeodesic && array.Unused.IsEmpty)
        && !RollCorrection.ReplacesFit(array, command);

    private FieldFit? FitAt(double frequencyHz) =>
        HasModes && (Fits(_array, _command) || FitBandwidthHz > 0) ? _solver.Fits.For(frequencyHz, FitBandwidthHz, _cancellation) : null;

    private Complex[] WeightsAt(double frequencyHz)
    {
        var (bandwidthHz, polarization) = (FitBandwidthHz, _command.Polarization ?? default);
        _array.Patch?.RequireRadiates(polarization);
        var weights = FitAt(frequencyHz)?.Weights(_wanted, polarization, _cancellation)
            ?? (
                !HasModes ? new Complex[_array.Count]
                : _array.Patch is not null ? RollCorrection.Weights(_array, _command, polarization, frequencyHz, _cancellation)
                : ReferenceWeights.OfModes(_array, _wanted, _command.Compensation, frequencyHz, _cancellation)
            );
        var largestTerm = weights.Max(Complex.Abs);
        foreach (var (axis, amplitude) in _wanted.MaxGainBeams)
        {
            _cancellation.ThrowIfCancellationRequested();
            var response = _array.Response(axis, frequencyHz, polarization);
            var term = ReferenceWeights.Matched(
                _array,
                bandwidthHz > 0 ? MeanOverBand(axis, response, frequencyHz, bandwidthHz) : response,
                response,
                amplitude
            );
            (weights, largestTerm) = ([.. weights.Zip(term, Complex.Add)], Math.Max(largestTerm, term.Max(Complex.Abs)));
        }

        CommandValidation.RequireWeights(weights.Max(Complex.Abs) > 1e-9 * largestTerm && !_wanted.Cancels(_array, _cancellation));
        return weights;
    }

    /// <summary>
    /// The responses across the band, each turned into phase with the centre's. Matching their mean keeps the most gain over all of it.
    /// </summary>
    private Complex[] MeanOverBand(Geometry.Direction axis, Complex[] centre, double frequencyHz, double bandwidthHz)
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
        var delaysS = DelayChoice.WantedDelaysS(_solver.Channels, Weights, WeightsAt(frequencyHz + stepHz), stepHz, out var fitsRange);
        if (!fitsRange)
        {
            Warnings.Add(
                "The delay lines are too short for this beam, so some wrap by a period and the beam weakens towards the band's edges."
            );
        }

        // The phase that all weights share is turned to match those delays, or some lines would fall a period out from the rest.
        var shared = Weights
            .Zip(delaysS, (weight, delayS) => weight * weight.Magnitude * Complex.FromPolarCoordinates(1, Math.Tau * frequencyHz * delayS))
            .Aggregate(Complex.Add);
        (Weights, _delaysS) = ([.. Weights.Select(weight => weight * Complex.FromPolarCoordinates(1, -shared.Phase))], delaysS);
    }

    private ChannelCodes[] Rounded(Quantizer quantizer)
    {
        var fullDriveWeight = FullDriveWeight;
        var codes = quantizer.Nearest(Weights, fullDriveWeight, _cancellation);
        if (_fit is not null && !_usesDelays)
        {
            ErrorShaping.Improve(
                _fit,
                _solver.Channels,
                quantizer,
                [.. Weights.Select(weight => weight / fullDriveWeight)],
                _command.FrequencyHz,
                codes,
                _cancellation
            );
        }

        for (var element = 0; element < _delaysS?.Length; element++)
        {
            _cancellation.ThrowIfCancellationRequested();
            var channel = _solver.Channels[element];
            var phaseRad = (Weights[element] / channel.Response(codes[element] with { PhaseCode = 0 }, _command.FrequencyHz)).Phase;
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
}
