using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;

namespace Beamformer.Dsp.Synthesis;

/// <summary>A level relative to a beam's peak, on the real array.</summary>
/// <param name="MedianDb">Half of such beams do better.</param>
/// <param name="P90Db">Nine in ten do better.</param>
public readonly record struct ExpectedLevel(double MedianDb, double P90Db);

/// <summary>What a beam's nulls and sidelobes will be on the real array, whose errors are known only in size.</summary>
public sealed class Expectation
{
    // What is assumed where nothing was measured: channels matched to 5° and 0.5 dB, ordinary antennas, and chips good to 3° and 0.25 dB.
    private const double TypicalChannelError = 0.105;
    private const double TypicalChipError = 0.06;
    private const double TypicalAttenuatorDegPerDb = 1;

    // No channel stays within 0.1° of what was measured, however good the fit.
    private const double DriftError = 0.002;

    private static readonly Accuracy TypicalAntennas = new(0, PatternError: 0.15, FloorError: 0.06, PointingErrorDeg: 0.5);

    private readonly BeamSolution _solution;
    private readonly BeamSolver _solver;
    private readonly string? _doubt;
    private readonly Accuracy? _measured;
    private readonly Accuracy _accuracy;
    private readonly ArrayResponse _response;
    private readonly Complex[] _drives;
    private readonly double[] _lossesDb;
    private readonly Direction _peak;
    private readonly double _peakField;
    private readonly double _floorPower;
    private readonly Func<Direction, double> _unseenError;

    // By element: the power that an unmeasured one leaks, at a phase that nobody knows.
    private readonly (int Element, double Power)[] _leaks;

    internal Expectation(BeamSolution solution, BeamSolver solver, Direction peak)
    {
        _solution = solution;
        _solver = solver;
        _peak = peak;
        _doubt = DoubtOf(solver.Scope, solution.Command);
        _measured = _doubt is null ? solver.Accuracy : null;
        _accuracy = _measured ?? TypicalAntennas;
        var frequencyHz = solution.Command.FrequencyHz;
        _response = solver.Array.ResponseAt(frequencyHz, solution.Command.Polarization ?? default);
        _drives = solver.DrivesOf(solution.Codes, frequencyHz);
        _lossesDb =
        [
            .. solver.Channels.Zip(solution.Codes, (channel, codes) =>
                -Units.FlooredDb(channel.Attenuation.Response(codes.AttenuationCode, frequencyHz).Magnitude)
            ),
        ];
        _peakField = _response.At(peak).Co.Apply(_drives).Magnitude;
        _floorPower = Math.Pow(_accuracy.FloorError * _response.ElementPeak(), 2) * _drives.Sum(drive => drive.Power());
        _unseenError = _measured is not null && solver.Coverage is { } coverage ? coverage.ExtraErrors() : _ => 0;
        _leaks =
        [
            .. solver
                .Array.Unused.Where(element => solver.Channels[element].Calibration is { IsSilent: true, IsDead: false })
                .Select(element => (element, Math.Pow(Units.DbToAmplitude(-_lossesDb[element]), 2))),
        ];
    }

    /// <summary>Where the errors come from, in words.</summary>
    public string Basis =>
        Source
        + (IsPartial ? " It saw only part of the sphere, so more is assumed away from its directions." : "")
        + (IsBorrowed ? " The other path was measured, and this one is taken to be the same." : "");

    private bool IsPartial => _measured is not null && _solver.Coverage?.IsPartial == true;

    private bool IsBorrowed => _solver.Scope is { } scope && scope.Path != _solution.Command.Path;

    private string Source =>
        _measured switch
        {
            { ChipError: not null } known =>
                $"From the errors on readings that the survey of {known.Directions} directions left out of its fit.",
            { } known =>
                $"From the calibration's errors at {known.Directions} positions. It never saw the chips' states, so typical errors are assumed for those.",
            _ when _doubt is not null => $"{_doubt}, so typical errors are assumed.",
            _ when IsCalibrated =>
                "The calibration knows only each channel's gain, so typical errors are assumed for the antennas and the chips.",
            _ => "There is no calibration, so typical errors are assumed, with channels that match to 5° and 0.5 dB.",
        };

    private bool IsCalibrated => _solver.Channels.Any(channel => channel.Calibration is not null);

    /// <summary>Each null's worst level over its sector and band.</summary>
    /// <param name="modelDepthsDb">From <see cref="BeamSolution.NullDepthsDb"/>.</param>
    public ExpectedLevel[] Nulls(IReadOnlyList<double> modelDepthsDb) => [.. (_solution.Command.Nulls ?? []).Zip(modelDepthsDb, Null)];

    /// <summary>The highest sidelobe, or null if the pattern has none.</summary>
    /// <param name="field">The field of the codes.</param>
    /// <param name="figures">Its figures.</param>
    public ExpectedLevel? Sidelobe(FarField field, BeamFigures figures)
    {
        if (figures.SidelobeDb is not { } modelDb)
        {
            return null;
        }

        var odds = new SidelobeOdds(field, _peak, Units.DbToAmplitude(modelDb), ErrorAt);
        return new ExpectedLevel(odds.LevelDb(0.5), odds.LevelDb(0.9));
    }

    /// <summary>Why a calibration's own accuracy says nothing of a command, or null if it does.</summary>
    private static string? DoubtOf(CalibrationScope? scope, BeamCommand command) =>
        scope switch
        {
            null => null,
            { Changes.Count: > 0 } => "The configuration has changed since the calibration",
            _ when !scope.Covers(command.FrequencyHz) => "The calibration does not cover this frequency",
            _ when !scope.Covers(command.Polarization ?? default) => "The calibration did not measure this polarisation",
            _ => null,
        };

    private ExpectedLevel Null(PatternNull wanted, double modelDb)
    {
        var error = ErrorTowards(Aim.Of(wanted).ToDirection(_solver.Array.Mounting));

        // The error changes about once for each radian of phase across the array.
        var betaA = _solver.Array.BetaA(_solution.Command.FrequencyHz);
        var cells =
            Math.Pow(1 + (0.3 * betaA * double.DegreesToRadians(wanted.WidthDeg ?? 0)), 2)
            * (1 + (0.3 * _solver.Array.BetaA(wanted.BandwidthHz ?? 0)));
        return new ExpectedLevel(LevelDb(0.5), LevelDb(0.9));

        // The model is at its worst in only one of the cells.
        double LevelDb(double share)
        {
            var model = Units.DbToAmplitude(modelDb);
            var anywhere = double.Hypot(model, Rice.Quantile(Math.Pow(share, 1 / cells), 0, error));
            return Math.Min(0, Units.FlooredDb(Math.Max(anywhere, Rice.Quantile(share, model, error))));
        }
    }

    /// <summary>The RMS error of the field in both polarisations, relative to the peak.</summary>
    internal double ErrorTowards(Direction direction)
    {
        var (co, cross) = _response.At(direction);
        var power = _floorPower + ErrorPower(co, direction) + ErrorPower(cross, direction);
        for (var headingDeg = 0; headingDeg < 180; headingDeg += 90)
        {
            var moved = _response.At(direction.Moved(_accuracy.PointingErrorDeg, headingDeg)).Co;
            power += (moved.Apply(_drives) - co.Apply(_drives)).Power() / 2;
        }

        return Math.Sqrt(power) / _peakField;
    }

    /// <summary>The error changes as fast as the elements that cause it are spread across the line of sight.</summary>
    private ErrorField ErrorAt(Direction direction)
    {
        var co = _response.At(direction).Co;
        var total = double.Epsilon;
        var squaresM2 = 0.0;
        Vector3D sumM = default;
        foreach (var (element, positionM) in _solver.Array.PositionsM.Index())
        {
            var power = (co[element] * _drives[element]).Power();
            var acrossM = positionM - (positionM.Dot(direction.Unit) * direction.Unit);
            total += power;
            squaresM2 += power * acrossM.Dot(acrossM);
            sumM += power * acrossM;
        }

        var varianceM2 = Math.Max(0, (squaresM2 / total) - Math.Pow(sumM.Length / total, 2));
        var radPerM = Math.Tau * _response.FrequencyHz / Units.SpeedOfLightMPerS;
        return new ErrorField((_floorPower + ErrorPower(co, direction)) / (_peakField * _peakField), radPerM * radPerM * varianceM2 / 2);
    }

    private double ErrorPower(Complex[] response, Direction direction) =>
        response.Length == 0
            ? 0
            : IndependentPower(response, _unseenError(direction))
                + SlopePower(response)
                + _leaks.Sum(leak => leak.Power * response[leak.Element].Power());

    private double IndependentPower(Complex[] response, double unseenError)
    {
        var chipError = double.Hypot(_accuracy.ChipError ?? TypicalChipError, DriftError);
        var knowsGains = _solver.Scope?.Covers(_solution.Command.FrequencyHz) ?? true;
        var power = 0.0;
        foreach (var (element, value) in response.Index())
        {
            // A measured pattern error includes the gain's, on the average.
            var gainError = knowsGains && _solver.Channels[element].Calibration is { } known ? known.Uncertainty : TypicalChannelError;
            var error = _measured is null ? double.Hypot(gainError, _accuracy.PatternError) : Math.Max(gainError, _accuracy.PatternError);
            power += ((error * error) + (chipError * chipError) + (unseenError * unseenError)) * (value * _drives[element]).Power();
        }

        return power;
    }

    /// <summary>Every attenuator turns the phase as it attenuates, and all in the same way, so these errors do not average out.</summary>
    private double SlopePower(Complex[] response)
    {
        if (_accuracy.ChipError is not null)
        {
            return 0;
        }

        // An error that all elements share changes nothing.
        var meanDb = _drives.Zip(_lossesDb, (drive, lossDb) => drive.Power() * lossDb).Sum() / _drives.Sum(drive => drive.Power());
        var turned = response.Apply([.. _drives.Zip(_lossesDb, (drive, lossDb) => (lossDb - meanDb) * drive)]);
        return (double.DegreesToRadians(TypicalAttenuatorDegPerDb) * turned).Power();
    }
}
