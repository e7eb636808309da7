using System.Numerics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// The hot path from a command to codes, for loops that steer again and again. It gives the codes of <see cref="BeamSolver.Solve"/>, which
/// runs it too, but keeps its buffers. So it allocates nothing, unless the command needs a fit, nulls, a band or imported patterns. One
/// thread may use it at a time.
/// </summary>
public sealed class Steerer
{
    // Mode strengths ripple with a period of π in βa.
    private const double HoldStepBetaA = 0.25;
    private const int MaxHoldSamples = 129;

    private readonly BeamSolver _solver;
    private readonly WeightEngine _engine;
    private readonly ChannelCodes[] _padded;
    private readonly Steerer? _receiving;
    private BeamCommand? _loaded;
    private bool _needsGeneralSynthesis;
    private bool _steersByPhase;
    private Complex[]? _phasors;
    private Aim[] _aims = [];
    private (FrequencyBand Range, double Weight)? _held;

    internal Steerer(BeamSolver solver)
    {
        _solver = solver;
        _engine = new WeightEngine(solver.Array, solver.Channels, solver.VectorBits);
        _padded = new ChannelCodes[Lanes.Padded(solver.Array.Count)];
        _receiving = solver.Receiving?.CreateSteerer();
    }

    /// <summary>
    /// Makes steering throw <see cref="OperationCanceledException"/>. That may leave the codes half written, but the steerer stays usable.
    /// </summary>
    internal CancellationToken Cancellation { get; set; }

    /// <summary>The largest |w_i| of the last beam.</summary>
    internal double LargestWeight { get; private set; }

    /// <summary>The largest |w_i| over the last beam's held range, or 0 if it holds none.</summary>
    internal double LargestHeldWeight { get; private set; }

    /// <summary>Writes a command's codes, one pair for each element.</summary>
    /// <param name="command">One that has been solved, with the <see cref="BeamSolution.Beams"/> of its solution.</param>
    /// <param name="codes">Where the codes go.</param>
    /// <exception cref="InvalidInputException">The weights are all zero.</exception>
    public void Steer(BeamCommand command, Span<ChannelCodes> codes) => Steer(command, command.FrequencyHz, null, codes);

    /// <summary>Writes the codes of a command that is moved to another frequency and direction.</summary>
    /// <param name="command">One that has been solved, with the <see cref="BeamSolution.Beams"/> of its solution.</param>
    /// <param name="frequencyHz">Replaces the command's.</param>
    /// <param name="aim">Replaces the first beam's direction, unless it is null.</param>
    /// <param name="codes">Where the codes go.</param>
    /// <exception cref="InvalidInputException">The frequency is outside the band, or the weights are all zero.</exception>
    public void Steer(BeamCommand command, double frequencyHz, Aim? aim, Span<ChannelCodes> codes)
    {
        ReadOnlySpan<Aim> first = [aim.GetValueOrDefault()];
        SteerBeams(command, frequencyHz, aim is null ? [] : first, codes);
    }

    /// <summary>Writes the codes of a command that is moved to another frequency, with several of its beams turned.</summary>
    /// <param name="command">One that has been solved, with the <see cref="BeamSolution.Beams"/> of its solution.</param>
    /// <param name="frequencyHz">Replaces the command's.</param>
    /// <param name="aims">Replace the beams' directions, in order. Any further beams keep their own.</param>
    /// <param name="codes">Where the codes go.</param>
    /// <exception cref="InvalidInputException">The frequency is outside the band, or the weights are all zero.</exception>
    public void SteerBeams(BeamCommand command, double frequencyHz, ReadOnlySpan<Aim> aims, Span<ChannelCodes> codes)
    {
        if (command.Path == SignalPath.Receive && _receiving is not null)
        {
            _receiving.Cancellation = Cancellation;
            _receiving.SteerBeams(command, frequencyHz, aims, codes);
            return;
        }

        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length, _solver.Array.Count, nameof(codes));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(aims.Length, command.Beams.Count, nameof(aims));
        CommandValidation.CheckFrequency(frequencyHz, _solver.Array, nameof(frequencyHz));
        Cancellation.ThrowIfCancellationRequested();
        Load(command);
        Turn(command, aims);
        if (_needsGeneralSynthesis)
        {
            var moved = command with { FrequencyHz = frequencyHz, Beams = Turned(command.Beams, aims) };
            try
            {
                new GeneralSynthesis(_solver, PolarizationChoice.Resolve(_solver.Array, moved), Cancellation).Codes.CopyTo(codes);
            }
            catch (InvalidInputException error) when (StandingRefusal.Of(error, moved) is { } named)
            {
                throw named;
            }

            return;
        }

        if (_steersByPhase)
        {
            SteerByPhase(command, frequencyHz, codes);
            return;
        }

        LargestHeldWeight = command.HoldLevel is { } range ? LargestWeightOver(range) : 0;
        LargestWeight = _engine.Compute(frequencyHz, _aims, Cancellation);
        CommandValidation.RequireWeights(LargestWeight > 0);

        // A peak between the held range's samples lowers the level instead of clipping, which would spoil the shape.
        Quantize(Math.Max(LargestWeight, LargestHeldWeight) / _engine.Unit, frequencyHz, codes);
    }

    /// <summary>An element's weight in the last beam, as the kernels computed it.</summary>
    internal Complex WeightOf(int element) => _engine.Unit * new Complex(_engine.Real[element], _engine.Imaginary[element]);

    private static Beam[] Turned(IReadOnlyList<Beam> beams, ReadOnlySpan<Aim> aims)
    {
        Beam[] turned = [.. beams];
        for (var index = 0; index < aims.Length; index++)
        {
            turned[index] = aims[index].Turn(turned[index]);
        }

        return turned;
    }

    /// <summary>Notes where every beam points. The held level is only good for as long as none moves.</summary>
    private void Turn(BeamCommand command, ReadOnlySpan<Aim> aims)
    {
        if (_aims.Length < command.Beams.Count)
        {
            Array.Resize(ref _aims, command.Beams.Count);
        }

        for (var index = 0; index < command.Beams.Count; index++)
        {
            var aim = index < aims.Length ? aims[index] : Aim.Of(command.Beams[index]);
            if (!aim.IsSameAs(_aims[index]))
            {
                _aims[index] = aim;
                _held = null;
            }
        }
    }

    private void Load(BeamCommand command)
    {
        if (ReferenceEquals(command, _loaded))
        {
            return;
        }

        for (var index = 0; index < command.Beams.Count; index++)
        {
            Require.That(
                command.Beams[index]
                    is { Kind: BeamKind.Pencil, Order: not null }
                        or { Kind: BeamKind.PhaseMode or BeamKind.MaxGain or BeamKind.PhaseOnly }
                        or { Modes: not null },
                "beams",
                "one has not been solved; use the beams of the command's solution."
            );
        }

        // A cancelled load leaves the engine with parts of two commands.
        _loaded = null;
        _needsGeneralSynthesis = GeneralSynthesis.IsNeeded(_solver, command);
        _steersByPhase = PhaseSteering.Takes(_solver, command);
        if (!_needsGeneralSynthesis && !_steersByPhase && _engine.Load(command, Cancellation))
        {
            _held = null;
        }

        _loaded = command;
    }

    private void SteerByPhase(BeamCommand command, double frequencyHz, Span<ChannelCodes> codes)
    {
        _phasors ??= new Complex[codes.Length];
        PhaseSteering.Fill(_solver, command, frequencyHz, _aims, _phasors);
        _solver.QuantizerAt(frequencyHz, Cancellation).NearestInPhase(_phasors, codes);
    }

    /// <summary>The samples depend on the range alone, and the result is kept, so a hop within the range costs nothing extra.</summary>
    private double LargestWeightOver(FrequencyBand range)
    {
        if (_held is not { } held || held.Range != range)
        {
            var steps = Math.Min(Math.Ceiling(_solver.Array.BetaA(range.MaxHz - range.MinHz) / HoldStepBetaA), MaxHoldSamples - 1);
            var largest = 0.0;
            for (var step = 0; step <= steps; step++)
            {
                Cancellation.ThrowIfCancellationRequested();
                largest = Math.Max(
                    largest,
                    _engine.Compute(double.Lerp(range.MinHz, range.MaxHz, step / Math.Max(1, steps)), _aims, Cancellation)
                );
            }

            _held = held = (range, largest);
        }

        return held.Weight;
    }

    private void Quantize(double fullDrive, double frequencyHz, Span<ChannelCodes> codes)
    {
        if (_solver.EvenQuantizer is { } even)
        {
            even.Round(_engine.Real, _engine.Imaginary, (float)fullDrive, _padded);
            _padded.AsSpan(0, codes.Length).CopyTo(codes);
            return;
        }

        var quantizer = _solver.QuantizerAt(frequencyHz, Cancellation);
        for (var element = 0; element < codes.Length; element++)
        {
            Cancellation.ThrowIfCancellationRequested();
            codes[element] = quantizer.NearestToCorrected(
                element,
                new Complex(_engine.Real[element], _engine.Imaginary[element]) / fullDrive
            );
        }
    }
}
