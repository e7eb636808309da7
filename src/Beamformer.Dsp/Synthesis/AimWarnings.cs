using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using static System.FormattableString;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// Finds the beams that end far from their aim, or far under the gain to be had there, and names the likely cure. It looks in a few dozen
/// directions, since a whole pattern would cost more than the beam.
/// </summary>
internal sealed class AimWarnings
{
    // A linear polarisation from circular elements loses 3 dB, and may well be meant.
    private const double PolarizationLossDb = 4.5;
    private const double UncoveredDb = 10;
    private const double GainLossDb = 8;
    private const double PointingLossDb = 0.7;
    private const double MostLossDb = 99;

    // Once a beam has gone wrong, less than the above is enough to be the likely cause.
    private const double SuspectPolarizationDb = 2;
    private const double SuspectCoverageDb = 6;

    // A beam in a sum is judged only if it is this strong, and this many of its own widths from the others.
    private const double WeakestBeamDb = -6;
    private const double WidthsApart = 3;
    private const int MostBeamsJudged = 8;
    private const int MaxClimbMoves = 40;

    private readonly AntennaArray _array;
    private readonly BeamCommand _command;
    private readonly ArrayResponse _response;
    private readonly ResponseBuffer _buffer;
    private readonly Complex[] _drives;
    private readonly Complex[] _excitations;
    private readonly bool _hasAttenuators;
    private readonly int _defaultOrder;
    private double? _bestPower;

    private AimWarnings(BeamSolver solver, BeamCommand command, Complex[] drives)
    {
        _array = solver.Array;
        _command = command;
        _drives = drives;
        _hasAttenuators = solver.HasAttenuators;
        _response = _array.ResponseAt(command.FrequencyHz, command.Polarization ?? default);
        _buffer = ResponseBuffer.OfThisThread(_array);
        _excitations = _response.Excitations(drives);
        _defaultOrder = DefaultOrder.For(_array, BeamResolution.OrderRange(command, command.FrequencyHz));
    }

    private bool IsBentByZones { get; init; }

    /// <summary>Takes a command whose beams and polarisation are resolved, and its codes.</summary>
    public static IEnumerable<string> For(
        BeamSolver solver,
        BeamCommand command,
        ChannelCodes[] codes,
        bool isBentByZones,
        CancellationToken cancellation
    )
    {
        // The ideal sphere is alike in every direction, and its other warnings cover what can go wrong.
        if (solver.Array.IsGeodesic && solver.Array.Unused.IsEmpty && !isBentByZones)
        {
            return [];
        }

        var judge = new AimWarnings(solver, command, solver.DrivesOf(codes, command.FrequencyHz)) { IsBentByZones = isBentByZones };
        return [.. Enumerable.Range(0, command.Beams.Count).Cancellable(cancellation).Select(judge.Judge).OfType<string>().Take(3)];
    }

    private static string Text(double lossDb) => lossDb < MostLossDb ? Invariant($"{lossDb:0} dB") : Invariant($"over {MostLossDb} dB");

    private static bool HasOnePeak(Beam beam) =>
        beam is { Kind: BeamKind.Pencil, Order: > 0 } or { Kind: BeamKind.MaxGain or BeamKind.PhaseOnly };

    /// <summary>The directivity that a pencil is designed for.</summary>
    private static double DirectivityOf(PencilTaper taper)
    {
        var coefficients = new double[taper.Order + 1];
        taper.Fill(coefficients);
        return 1 / coefficients.Select((coefficient, l) => coefficient * coefficient / ((2 * l) + 1)).Sum();
    }

    private string? Judge(int index)
    {
        var beam = _command.Beams[index];
        if (beam.Kind is BeamKind.PhaseMode or BeamKind.Coefficients)
        {
            return null;
        }

        var aim = AxisOf(beam);
        var name = _command.Beams.Count == 1 ? "The beam" : $"Beam {index + 1}";
        var offAim = HasOnePeak(beam) ? OffAim(index, aim) : null;
        var symptom = offAim ?? (HasOnePeak(beam) ? UnderGain(beam, aim) : null);
        var cure = PolarizationCure(aim, symptom is null ? PolarizationLossDb : SuspectPolarizationDb);
        if (symptom is not null)
        {
            return $"{name} {symptom}. {cure ?? CoverageCure(aim, SuspectCoverageDb) ?? BeamCure(beam, offAim is not null)}";
        }

        cure ??= HasOnePeak(beam) && !Aperture.IsEvenSphere(_array) ? CoverageCure(aim, UncoveredDb) : null;
        return cure is null ? null : $"{name} is weak at its aim, and its power goes elsewhere. {cure}";
    }

    private string? OffAim(int index, Direction aim)
    {
        var isAlone = _command.Beams.Count == 1;
        if (!isAlone && !StandsClear(index, aim))
        {
            return null;
        }

        // The other beams' sidelobes pull a peak a little.
        var (top, riseDb) = Climb(aim, WidthDeg(_command.Beams[index]));
        return riseDb > (isAlone ? 1 : 2) * PointingLossDb
            ? Invariant($"has its nearest peak about {aim.AngleToDeg(top):0.#}° from its aim")
            : null;
    }

    /// <summary>For the same power into the feeds, no weights give more than the conjugate ones.</summary>
    private string? UnderGain(Beam beam, Direction aim)
    {
        var isMeant = beam.Kind == BeamKind.Pencil && (_command.Compensation != Compensation.Exact || _command.BandwidthHz > 0);
        if (_command.Beams.Count > 1 || beam.ActiveAngleDeg < PhaseSteering.DefaultActiveAngleDeg || isMeant)
        {
            return null;
        }

        _response.Fill(aim, _buffer);
        var response = _buffer.Co;
        var lossDb = Units.PowerToDb(LivePower(response) * _drives.Sum(drive => drive.Power()) / response.Apply(_drives).Power());

        // A low order or a taper gives up gain on purpose, and an element with no attenuator cannot be spared.
        var meantDb =
            beam.Kind == BeamKind.Pencil ? Units.PowerToDb(Math.Pow(_defaultOrder + 1, 2) / DirectivityOf(PencilTaper.Of(beam)))
            : _hasAttenuators ? 0
            : Units.PowerToDb(2);
        return lossDb - Math.Max(0, meantDb) > GainLossDb
            ? $"has {Text(lossDb)} less gain towards its aim than the array can give there for the same power"
            : null;
    }

    private string? PolarizationCure(Direction aim, double leastLossDb)
    {
        if (!_array.IsPolarised)
        {
            return null;
        }

        var powers = PolarizationChoice.PowersTowards(_array, _array.ResponseAt(_command.FrequencyHz, Polarization.Theta), aim);
        var used = _command.Polarization ?? default;
        var best = PolarizationChoice.Best(powers);
        var lossDb = Units.PowerToDb(powers[(int)best] / powers[(int)used]);
        return lossDb > leastLossDb
            ? $"That way the array radiates {Text(lossDb)} less in the {JsonFormat.NameOf(used)} polarisation "
                + $"than in {JsonFormat.NameOf(best)}. Use {JsonFormat.NameOf(best)}."
            : null;
    }

    private string? CoverageCure(Direction aim, double leastLossDb)
    {
        _bestPower ??= GeodesicSphere.Directions(1).Max(PowerToBeHad);
        var lossDb = Units.PowerToDb(_bestPower.Value / PowerToBeHad(aim));
        return lossDb > leastLossDb
            ? $"The aim is outside what the array covers: the elements radiate {Text(lossDb)} less that way "
                + "than where they face. Aim nearer to there."
            : null;
    }

    private string BeamCure(Beam beam, bool isOffAim) =>
        beam switch
        {
            _ when IsBentByZones => $"Aim farther from the keep-out zones{(_command.Nulls is { Count: > 0 } ? " and the nulls" : "")}.",
            { Kind: BeamKind.Pencil } when _command.Compensation != Compensation.Exact => "Use the exact compensation, or a maxGain beam.",
            { Kind: BeamKind.Pencil } when beam.Order != _defaultOrder => $"Use order {_defaultOrder}, or a maxGain beam.",
            _ when _command.Nulls is { Count: > 0 } => "Move the nulls farther from it.",

            // A maxGain beam leans towards where the elements face even more than a pencil does.
            _ when isOffAim => "The aim is at the edge of what the array covers. Aim nearer to where the elements face.",
            _ when _hasAttenuators => "Use a maxGain beam.",
            _ => "Without attenuators, elements that face away take power too. Aim nearer to where they face.",
        };

    private bool StandsClear(int index, Direction aim)
    {
        var beams = _command.Beams;
        return beams.Count <= MostBeamsJudged
            && beams.All(HasOnePeak)
            && (beams[index].GainDb ?? 0) - beams.Max(beam => beam.GainDb ?? 0) >= WeakestBeamDb
            && beams
                .Where((_, other) => other != index)
                .All(other => aim.AngleToDeg(AxisOf(other)) > WidthsApart * Math.Max(WidthDeg(other), WidthDeg(beams[index])));
    }

    /// <summary>A compass search for the top of the lobe that the aim lies on.</summary>
    private (Direction Top, double RiseDb) Climb(Direction aim, double widthDeg)
    {
        var atAim = RadiatedPower(aim);
        var (top, topPower) = (aim, atAim);

        // A first step of an eighth of the width finds nothing higher unless the aim is about 0.05 dB down, so a good beam costs one round.
        var stepDeg = widthDeg / 8;
        for (var move = 0; move < MaxClimbMoves && stepDeg > widthDeg / 50; move++)
        {
            var centre = top;
            for (var headingDeg = 0; headingDeg < 360; headingDeg += 90)
            {
                var next = centre.Moved(stepDeg, headingDeg);
                var power = RadiatedPower(next);
                if (power > topPower)
                {
                    (top, topPower) = (next, power);
                }
            }

            if (top == aim)
            {
                break;
            }

            stepDeg /= top == centre ? 2 : 1;
        }

        return (top, Units.PowerToDb(topPower / atAim));
    }

    /// <summary>About the half-power width.</summary>
    private double WidthDeg(Beam beam) => 185.0 / (1 + (beam.Order ?? _defaultOrder));

    private Direction AxisOf(Beam beam) => Aim.Of(beam).ToDirection(_array.Mounting);

    /// <summary>In both polarisations, since θ̂ and φ̂ alone would split a beam near a pole.</summary>
    private double RadiatedPower(Direction direction)
    {
        _response.FillUncoupled(direction, _buffer);
        return _buffer.Co.Apply(_excitations).Power() + _buffer.Cross.Apply(_excitations).Power();
    }

    private double PowerToBeHad(Direction direction)
    {
        _response.Fill(direction, _buffer);
        return LivePower(_buffer.Co) + (_array.IsPolarised ? LivePower(_buffer.Cross) : 0);
    }

    private double LivePower(Complex[] response) => _array.LiveElements.Sum(element => response[element].Power());
}
