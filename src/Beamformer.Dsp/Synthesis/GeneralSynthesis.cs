using System.Numerics;
using Beamformer.Dsp.Nulling;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Steering;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// The road from a command to codes for all that one pass of the ideal sphere's kernels does not cover: the sum of the beams, a held level,
/// nulls, keep-out zones and rounding, in turn. It keeps its buffers from step to step, and one thread may use it at a time.
/// </summary>
internal sealed class GeneralSynthesis : IRounding
{
    // Each sample of a held range may need a factorisation of its own.
    private const int HoldSamples = 5;

    private readonly BeamSolver _solver;
    private readonly Draft _draft;
    private readonly BeamSum _sum;
    private readonly PlainRounding _plain;
    private readonly StepPolarization _polarization;
    private BeamCommand _command = null!;
    private NullStage? _nullStage;
    private ZoneStage? _zoneStage;
    private bool _hasNulls;
    private bool _hasZones;
    private double[] _heldHz = [];

    public GeneralSynthesis(BeamSolver solver, Rounder rounder)
    {
        _solver = solver;
        _draft = new Draft(solver.Array);
        _sum = new BeamSum(solver, _draft);
        _plain = new PlainRounding(solver.Channels, _draft, rounder);
        _polarization = new StepPolarization(solver.Array, solver.BestHands);
    }

    /// <summary>Of the last step, like those below. The next one writes over them.</summary>
    public Complex[] Weights => _draft.Weights;

    public ChannelCodes[] Codes => _draft.Codes;

    /// <inheritdoc cref="ZoneStage.CodesWithoutZones"/>
    public ChannelCodes[]? CodesWithoutZones => _hasZones ? _zoneStage!.CodesWithoutZones : null;

    public double LargestHeldWeight { get; private set; }

    public double LargestWeight => _draft.Quantizer.LargestDrive(Weights);

    public double FullDriveWeight => _draft.FindFullDriveWeight();

    /// <summary>False where a steerer's own kernels can take a command.</summary>
    public static bool IsNeeded(BeamSolver solver, BeamCommand command)
    {
        var array = solver.Array;
        var needed = command.Nulls is { Count: > 0 } || command.BandwidthHz > 0 || array.Learnt is not null || array.Patch is not null;
        needed |= solver.GateOf(command.Path).Zones.Count > 0 || !solver.HasAttenuators;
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

    /// <summary>Takes a valid command whose beams are resolved.</summary>
    public void Load(BeamCommand command, CancellationToken cancellation)
    {
        _command = PhaseSteering.AsMade(_solver, command);
        _draft.IsPhaseOnly = !_solver.HasAttenuators || PhaseSteering.Takes(_solver, command);
        _hasNulls = command.Nulls is { Count: > 0 };
        _hasZones = _solver.GateOf(command.Path).Zones.Count > 0;
        _heldHz = _draft.IsPhaseOnly ? [] : command.HoldLevel?.Spread(HoldSamples) ?? [];
        _sum.Load(_command, cancellation);
    }

    /// <summary>Makes one step of the loaded command.</summary>
    /// <param name="frequencyHz">Replaces the command's.</param>
    /// <param name="aims">One for each beam.</param>
    /// <param name="turnsDeg">Adds to each beam's phase, unless it is empty.</param>
    /// <param name="isHeldAsBefore">Whether the step before was of the same command in the same directions.</param>
    /// <param name="warnings">Gets any, unless it is null.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Run(
        double frequencyHz,
        ReadOnlySpan<Aim> aims,
        ReadOnlySpan<double> turnsDeg,
        bool isHeldAsBefore,
        List<string>? warnings,
        CancellationToken cancellation
    )
    {
        var polarizationBefore = _draft.Polarization;
        _draft.Cancellation = cancellation;
        _draft.Warnings = warnings;
        _draft.Begin(_command, frequencyHz, aims, turnsDeg);
        _draft.Polarise(_command.Polarization ?? _polarization.For(_draft, isWorthPlanning: _sum.IsFitted));
        _draft.Quantizer = _solver.QuantizerAt(frequencyHz, cancellation);
        if (!isHeldAsBefore || _draft.Polarization != polarizationBefore || !turnsDeg.IsEmpty)
        {
            LargestHeldWeight = LargestOverHeldRange();
        }

        _draft.LeastFullDriveWeight = LargestHeldWeight;
        _sum.Fill(frequencyHz, Weights);
        _draft.LeakOffsets = _sum.LeakOffsets;
        _plain.DelaysS = _sum.UsesDelays ? DelayMatching.Apply(_solver.Channels, _draft, _sum) : null;
        if (_hasNulls)
        {
            (_nullStage ??= new NullStage(_solver.Nulls)).Shape(_draft, _plain);
        }

        if (_hasZones)
        {
            (_zoneStage ??= new ZoneStage(_solver)).Hold(_draft, _hasNulls ? _nullStage : null, this);
        }
        else
        {
            Round(Weights, FullDriveWeight, Codes);
        }
    }

    public void Round(Complex[] weights, double fullDriveWeight, ChannelCodes[] codes)
    {
        _plain.Round(weights, fullDriveWeight, codes);
        if (_hasNulls)
        {
            _nullStage!.Refine(_draft, fullDriveWeight, codes);
        }
    }

    private double LargestOverHeldRange()
    {
        var largest = 0.0;
        foreach (var heldHz in _heldHz)
        {
            _sum.Fill(heldHz, Weights);
            largest = Math.Max(largest, _solver.QuantizerAt(heldHz, _draft.Cancellation).LargestDrive(Weights));
        }

        return largest;
    }
}
