using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using static System.FormattableString;

namespace Beamformer.Dsp.Calibration;

/// <summary>Deepens a beam's null at a probe by reading the real array, and holds the beam's gain and its other nulls meanwhile.</summary>
public sealed class NullTuner
{
    private const int MaxBudget = 1000;
    private const double HalfPowerDb = -3;
    private const double MainBeamEdgeDb = -10;
    private const string NoteStart = "The codes were tuned";

    private readonly BeamSolver _solver;
    private readonly BeamSolution _beam;
    private readonly ProbePosition _probe;
    private readonly Direction _peak;
    private readonly Direction[] _aims;
    private readonly NullTunerModel _model;

    /// <summary>Checks the probe's place. Nothing is read yet.</summary>
    /// <param name="solver">The solver that made the beam.</param>
    /// <param name="beam">The beam to start from.</param>
    /// <param name="probe">Where the null is wanted.</param>
    /// <param name="cancellation">Stops the preparation.</param>
    /// <exception cref="InvalidInputException">The probe is inside the array or the main beam, or the beam is another solver's.</exception>
    public NullTuner(BeamSolver solver, BeamSolution beam, ProbePosition probe, CancellationToken cancellation = default)
    {
        _solver = solver.For(beam.Command.Path);
        _beam = beam;
        _probe = probe.Validated(solver.Array);
        var field = beam.Field();
        Require.That(field.MeanPowerCancellably(cancellation) > 0, nameof(beam), "it radiates nothing, so there is nothing to tune.");
        _peak = field.Figures(beam.Aims).Peak;
        _aims = beam.Aims.IsEmpty ? [_peak] : [.. beam.Aims];
        RequireSameSolver(field);
        RequireOutsideMainBeam(field);
        _model = new NullTunerModel(_solver, beam, probe, _peak, _aims, cancellation);
    }

    /// <summary>Runs the search for a move. A service puts that on a thread of its own.</summary>
    internal Func<Func<ChannelCodes[]>, Task<ChannelCodes[]>> RunSearch { get; init; } = search => Task.FromResult(search());

    /// <summary>Whether codes may be the result. Others are not tried as moves.</summary>
    internal Func<ChannelCodes[], Task<bool>> Admits { get; init; } = _ => Task.FromResult(true);

    /// <summary>The readings that are allowed unless a budget is given.</summary>
    public static int DefaultBudget(bool measuresPhase) => measuresPhase ? 30 : 80;

    /// <summary>Tunes the codes. The array is left with the last that were read, so latch the result's beam afterwards.</summary>
    /// <param name="read">Latches codes, and takes one fresh reading at the probe. Whatever it throws ends the tuning.</param>
    /// <param name="measuresPhase">If not, a reading's magnitude is the square root of a power, in any unit.</param>
    /// <param name="budget">The most times that <paramref name="read"/> is called.</param>
    /// <exception cref="InvalidInputException">The budget is too small, or the readings do not follow the array.</exception>
    public async Task<NullTuning> TuneAsync(Func<ChannelCodes[], Task<Complex>> read, bool measuresPhase, int? budget = null)
    {
        var log = new NullTunerLog(read, measuresPhase, CheckedBudget(budget, measuresPhase));
        var found = await new NullTunerLoop(_model, log, RunSearch, Admits).RunAsync();
        var tuned = found.IsImproved ? Tuned(found.Codes) : _beam;
        var before = _beam.Field();
        var after = tuned.Field();
        return new NullTuning(tuned)
        {
            IsImproved = found.IsImproved,
            BeforeDb = Units.FlooredDb(Math.Max(found.Before, found.Floor)),
            AfterDb = Units.FlooredDb(Math.Max(found.After, found.Floor)),
            FloorDb = found.Floor > 0 ? Units.FlooredDb(found.Floor) : null,
            IsAtFloor = found.After <= Math.Sqrt(2) * found.Floor,
            Readings = log.Taken,
            FarFieldDb = Units.FlooredDb(after.At(_probe.Direction).Magnitude / after.At(_peak).Magnitude),
            GainChangeDb = _aims.Min(aim => Units.FlooredDb(after.At(aim).Magnitude / before.At(aim).Magnitude)),
            Nulls = CostsOf(tuned),
        };
    }

    internal static int CheckedBudget(int? budget, bool measuresPhase)
    {
        var least = measuresPhase ? 12 : 24;
        var readings = budget ?? DefaultBudget(measuresPhase);
        Require.That(
            readings >= least && readings <= MaxBudget,
            nameof(budget),
            $"it is {readings}; {(measuresPhase ? "an analyser" : "a power meter")} needs from {least} to {MaxBudget} readings."
        );
        return readings;
    }

    private void RequireSameSolver(FarField field)
    {
        var frequencyHz = _beam.Command.FrequencyHz;
        Require.That(
            field.Array == _solver.Array
                && _beam.FieldOf(_solver.DrivesOf(_beam.Codes, frequencyHz), frequencyHz).At(_peak) == field.At(_peak),
            "beam",
            "it was solved for other elements or another calibration; steer it again."
        );
    }

    private void RequireOutsideMainBeam(FarField field)
    {
        const int Steps = 24;
        double LevelDb(Direction at, Direction top) => Units.FlooredDb(field.At(at).Magnitude / field.At(top).Magnitude);

        bool IsOnLobeOf(Direction top)
        {
            var local = Rotation.FromAngles(top.ThetaDeg, top.PhiDeg).Inverse.Apply(_probe.Direction);
            var way = Enumerable.Range(1, Steps).Select(step => top.Moved(local.ThetaDeg * step / Steps, local.PhiDeg));
            return way.All(at => LevelDb(at, top) > MainBeamEdgeDb);
        }

        var levelDb = LevelDb(_probe.Direction, _peak);
        Require.That(
            levelDb < HalfPowerDb && !_aims.Append(_peak).Any(IsOnLobeOf),
            "probe",
            Invariant(
                $"it is inside the main beam, {Math.Abs(levelDb):0.0} dB under the peak; move the probe, or steer the beam away from it."
            )
        );
    }

    private BeamSolution Tuned(ChannelCodes[] codes)
    {
        var caveat = _probe.DistanceM is { } distanceM
            ? Invariant($"and {distanceM:0.###} m. That is not a far-field null")
            : "in the far field. That cancels the room's echoes and any leakage too";
        var note =
            Invariant($"{NoteStart} for a null at a probe at θ {_probe.ThetaDeg:0.##}°, φ {_probe.PhiDeg:0.##}° {caveat}, ")
            + "and it lasts until the beam is solved again.";
        var weights = _beam.Weights;
        return new BeamSolution(_solver, _beam.Command, () => [.. weights], _beam.FullDriveWeight)
        {
            Beams = _beam.Beams,
            Aims = _beam.Aims,
            Codes = [.. codes],
            Warnings = [.. _beam.Warnings.Where(warning => !warning.StartsWith(NoteStart, StringComparison.Ordinal)), note],
        };
    }

    private NullCost[] CostsOf(BeamSolution tuned)
    {
        var modelBeforeDb = _beam.NullDepthsDb(_peak);
        var modelAfterDb = tuned.NullDepthsDb(_peak);
        var before = _beam.Expected(_peak).Nulls(modelBeforeDb);
        var after = tuned.Expected(_peak).Nulls(modelAfterDb);
        return
        [
            .. before.Select(
                (level, index) => new NullCost(level.MedianDb, after[index].MedianDb, modelBeforeDb[index], modelAfterDb[index])
            ),
        ];
    }
}
