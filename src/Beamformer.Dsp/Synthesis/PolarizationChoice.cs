using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Gives a command that names no polarisation the one that the array radiates best towards its beams.</summary>
internal static class PolarizationChoice
{
    // θ stays unless another is better by more than this. A circular element of 3 dB axial ratio gains at least 1.6 dB from its own hand.
    private const double AboutAsGoodDb = 1;

    // Rounding must not decide between two that are the same at the aim.
    private const double TieDb = 0.01;
    private const double NearZenithDeg = 30;

    private static readonly Polarization[] All = Enum.GetValues<Polarization>();
    private static readonly Direction[] AllRound = GeodesicSphere.Directions(2);

    public static int Count => All.Length;

    /// <summary>Those that are made of θ̂ and φ̂ in the same way in every direction.</summary>
    public static Polarization[] Spherical { get; } = [Polarization.Theta, Polarization.Phi, Polarization.Rhcp, Polarization.Lhcp];

    /// <summary>The command with its polarisation filled in, if the elements have one.</summary>
    public static BeamCommand Resolve(AntennaArray array, BeamCommand command) =>
        command.Polarization is null && For(array, [command]) is { } chosen ? command with { Polarization = chosen } : command;

    /// <summary>One polarisation for all these valid commands, or null if the elements have none.</summary>
    public static Polarization? For(AntennaArray array, IEnumerable<BeamCommand> commands)
    {
        if (!array.IsPolarised)
        {
            return null;
        }

        var totals = new double[All.Length];
        var isNearZenith = true;
        foreach (var command in commands)
        {
            var response = array.ResponseAt(command.FrequencyHz, Polarization.Theta);
            Direction[] directions = [.. command.Beams.SelectMany(beam => DirectionsOf(beam, array.Mounting)).Distinct()];
            var powers = directions.Select(direction => PowersTowards(array, response, direction)).Aggregate(Sum);
            if (powers.Max() == 0)
            {
                // Nothing is radiated behind a panel, so its elements' own polarisation decides.
                powers = AllRound.Select(direction => PowersTowards(array, response, direction)).Aggregate(Sum);
            }

            totals = Sum(totals, powers);
            isNearZenith &= directions.All(IsNearZenith);
        }

        return BestOn(array, totals, isNearZenith);
    }

    public static bool IsNearZenith(Direction direction) => direction.ThetaDeg < NearZenithDeg;

    /// <summary>Takes a power for each polarisation.</summary>
    public static Polarization BestOn(AntennaArray array, double[] powers, bool isNearZenith)
    {
        // Elements that are turned alike, as on a panel, radiate x or y all over, where θ̂ and φ̂ whirl round the zenith.
        var hasOwnAxes = !array.Layout.IsRadial || array.Layout.HasRolls;
        var marginDb = isNearZenith ? -TieDb : TieDb;
        return Best(powers, hasOwnAxes ? marginDb : double.PositiveInfinity);
    }

    /// <summary>Takes a power for each polarisation. x or y is chosen only if it beats the best of the others by the margin.</summary>
    public static Polarization Best(double[] powers, double marginDb = AboutAsGoodDb)
    {
        double GainDb(Polarization one, Polarization other) => Units.PowerToDb(powers[(int)one] / powers[(int)other]);

        var strongest = Polarization.Theta;
        foreach (var polarization in Spherical)
        {
            strongest = powers[(int)polarization] > powers[(int)strongest] ? polarization : strongest;
        }

        var spherical = GainDb(strongest, Polarization.Theta) > AboutAsGoodDb ? strongest : Polarization.Theta;
        var ludwig = GainDb(Polarization.Y, Polarization.X) > 0 ? Polarization.Y : Polarization.X;
        return GainDb(ludwig, spherical) > marginDb ? ludwig : spherical;
    }

    /// <summary>
    /// The live elements' Σ|response|² in each polarisation, which is the gain to be had in it.
    /// </summary>
    /// <param name="array">Polarised antennas.</param>
    /// <param name="inTheta">Their response, with θ as the wanted polarisation.</param>
    /// <param name="direction">Where to.</param>
    public static double[] PowersTowards(AntennaArray array, ArrayResponse inTheta, Direction direction)
    {
        var (theta, phi) = inTheta.At(direction);
        var powers = new double[All.Length];
        AddPowers([.. array.LiveElements], theta, phi, Polarization.Theta, direction, powers);
        return powers;
    }

    /// <summary>Adds the same, from some elements' response in any polarisation and its opposite.</summary>
    public static void AddPowers(int[] elements, Complex[] co, Complex[] cross, Polarization given, Direction direction, double[] powers)
    {
        var (coPower, crossPower, overlap) = (0.0, 0.0, Complex.Zero);
        foreach (var element in elements)
        {
            coPower += co[element].Power();
            crossPower += cross[element].Power();
            overlap += co[element] * Complex.Conjugate(cross[element]);
        }

        var (coAxis, crossAxis) = ArrayResponse.Basis(given, direction);
        foreach (var polarization in All)
        {
            var wanted = ArrayResponse.Basis(polarization, direction).Co;
            var (ofCo, ofCross) = (coAxis.Along(wanted), crossAxis.Along(wanted));
            var power =
                (ofCo.Power() * coPower) + (ofCross.Power() * crossPower) + (2 * (ofCo * Complex.Conjugate(ofCross) * overlap).Real);
            powers[(int)polarization] += Math.Max(0, power);
        }
    }

    private static double[] Sum(double[] first, double[] second) => [.. first.Zip(second, (one, other) => one + other)];

    /// <summary>Modes have no aim, and radiate all round.</summary>
    private static Direction[] DirectionsOf(Beam beam, Mounting mounting) =>
        beam.Kind is BeamKind.PhaseMode or BeamKind.Coefficients ? AllRound : [Aim.Of(beam).ToDirection(mounting)];
}
