using System.Numerics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Steering;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// The hot path from a command to codes, for loops that steer again and again. It gives the codes of <see cref="BeamSolver.Solve"/>, which
/// runs it too, but keeps its buffers. What depends on the array and the frequency is worked out at the first step that needs it, or by
/// <see cref="BeamSolver.Prepare"/>, and once its buffers have grown a step allocates nothing. One thread may use it at a time.
/// </summary>
public sealed class Steerer
{
    private readonly BeamSolver _solver;
    private readonly Rounder _rounder;
    private readonly Steerer? _receiving;
    private WeightEngine? _engine;
    private HeldLevel? _heldLevel;
    private GeneralSynthesis? _general;
    private BeamCommand? _loaded;
    private bool _isGeneral;
    private Aim[] _aims = [];

    // Whether the held level is still that of the loaded command in these directions.
    private bool _isHeldAsBefore;

    internal Steerer(BeamSolver solver)
    {
        _solver = solver;
        _rounder = new Rounder(solver.Array.Count, solver.EvenQuantizer, solver.VectorBits);
        _receiving = solver.Receiving?.CreateSteerer();
    }

    /// <summary>
    /// Makes steering throw <see cref="OperationCanceledException"/>. That may leave the codes half written, but the steerer stays usable.
    /// </summary>
    internal CancellationToken Cancellation { get; set; }

    /// <summary>Gets each step's warnings, unless it is null.</summary>
    internal List<string>? Warnings { get; set; }

    /// <summary>What made the last beam, or null if the ideal kernels did.</summary>
    internal GeneralSynthesis? General => _isGeneral ? _general : null;

    /// <summary>The largest |w_i| of the last beam that the ideal kernels made.</summary>
    internal double LargestWeight { get; private set; }

    /// <summary>The largest |w_i| over its held range, or 0 if it holds none.</summary>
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
    public void SteerBeams(BeamCommand command, double frequencyHz, ReadOnlySpan<Aim> aims, Span<ChannelCodes> codes) =>
        SteerBeams(command, frequencyHz, aims, turnsDeg: [], codes);

    /// <summary>
    /// The same with a turn for each beam's phase, which is 0 unless <see cref="CarrierPhase.FollowsPolarization"/> holds for it. They may be
    /// left empty.
    /// </summary>
    internal void SteerBeams(
        BeamCommand command,
        double frequencyHz,
        ReadOnlySpan<Aim> aims,
        ReadOnlySpan<double> turnsDeg,
        Span<ChannelCodes> codes
    )
    {
        if (command.Path == SignalPath.Receive && _receiving is not null)
        {
            _receiving.Cancellation = Cancellation;
            _receiving.SteerBeams(command, frequencyHz, aims, turnsDeg, codes);
            return;
        }

        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length, _solver.Array.Count, nameof(codes));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(aims.Length, command.Beams.Count, nameof(aims));
        CommandValidation.CheckFrequency(frequencyHz, _solver.Array, nameof(frequencyHz));
        Cancellation.ThrowIfCancellationRequested();
        Load(command);
        Turn(command, aims);

        // A step that fails may leave the held level half found.
        var isHeldAsBefore = _isHeldAsBefore;
        _isHeldAsBefore = false;
        if (_isGeneral)
        {
            SteerGenerally(command, frequencyHz, turnsDeg, isHeldAsBefore).CopyTo(codes);
        }
        else
        {
            SteerIdeally(command, frequencyHz, isHeldAsBefore, codes);
        }

        _isHeldAsBefore = turnsDeg.IsEmpty;
    }

    /// <summary>An element's weight in the last beam, as the ideal kernels computed it.</summary>
    internal Complex WeightOf(int element) => _engine!.Unit * new Complex(_engine.Real[element], _engine.Imaginary[element]);

    /// <summary>Notes where every beam points.</summary>
    private void Turn(BeamCommand command, ReadOnlySpan<Aim> aims)
    {
        if (_aims.Length < command.Beams.Count)
        {
            Array.Resize(ref _aims, command.Beams.Count);
        }

        for (var index = 0; index < command.Beams.Count; index++)
        {
            var aim = index < aims.Length ? aims[index] : Aim.Of(command.Beams[index]);
            _isHeldAsBefore &= aim.IsSameAs(_aims[index]);
            _aims[index] = aim;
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

        // A cancelled load leaves parts of two commands.
        var mayKeepLevel = _isHeldAsBefore && !_isGeneral && command.HoldLevel == _loaded?.HoldLevel;
        _loaded = null;
        _isHeldAsBefore = false;
        _isGeneral = GeneralSynthesis.IsNeeded(_solver, command);
        if (_isGeneral)
        {
            (_general ??= new GeneralSynthesis(_solver, _rounder)).Load(command, Cancellation);
        }
        else
        {
            _engine ??= new WeightEngine(_solver.Array, _solver.Channels, _solver.VectorBits);
            _isHeldAsBefore = !_engine.Load(command, Cancellation) && mayKeepLevel;
        }

        _loaded = command;
    }

    private ChannelCodes[] SteerGenerally(BeamCommand command, double frequencyHz, ReadOnlySpan<double> turnsDeg, bool isHeldAsBefore)
    {
        try
        {
            _general!.Run(frequencyHz, _aims, turnsDeg, isHeldAsBefore, Warnings, Cancellation);
            return _general.Codes;
        }
        catch (InvalidInputException error) when (StandingRefusal.Of(error, command) is { } named)
        {
            throw named;
        }
    }

    private void SteerIdeally(BeamCommand command, double frequencyHz, bool isHeldAsBefore, Span<ChannelCodes> codes)
    {
        var engine = _engine!;
        LargestHeldWeight = command.HoldLevel is { } range
            ? (_heldLevel ??= new HeldLevel(_solver, engine)).For(command, range, _aims, isHeldAsBefore, Cancellation)
            : 0;
        LargestWeight = engine.Compute(frequencyHz, _aims, Cancellation);
        CommandValidation.RequireWeights(LargestWeight > 0);

        // A peak between the held range's samples lowers the level instead of clipping, which would spoil the shape.
        var fullDrive = (float)(Math.Max(LargestWeight, LargestHeldWeight) / engine.Unit);
        var states = _rounder.NeedsStates ? _solver.QuantizerAt(frequencyHz, Cancellation) : null;
        _rounder.RoundCorrected(states, engine.Real, engine.Imaginary, fullDrive, codes);
    }
}
