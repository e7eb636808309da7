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
            var response = new ArrayResponse(array, command.FrequencyHz, Polarization.Theta);
            Direction[] directions = [.. command.Beams.SelectMany(beam => DirectionsOf(beam, array.Mounting)).Distinct()];
            var powers = directions.Select(direction => PowersTowards(array, response, direction)).Aggregate(Sum);
            if (powers.Max() == 0)
            {
                // Nothing is radiated behind a panel, so its elements' own polarisation decides.
                powers = AllRound.Select(direction => PowersTowards(array, response, direction)).Aggregate(Sum);
            }

            totals = Sum(totals, powers);
            isNearZenith &= directions.All(direction => direction.ThetaDeg < NearZenithDeg);
        }

        // Elements that are turned alike, as on a panel, radiate x or y all over, where θ̂ and φ̂ whirl round the zenith.
        var hasOwnAxes = !array.Layout.IsRadial || array.Layout.HasRolls;
        var marginDb = isNearZenith ? -TieDb : TieDb;
        return Best(totals, hasOwnAxes ? marginDb : double.PositiveInfinity);
    }

    /// <summary>Takes a power for each polarisation. x or y is chosen only if it beats the best of the others by the margin.</summary>
    public static Polarization Best(double[] powers, double marginDb = AboutAsGoodDb)
    {
        double GainDb(Polarization one, Polarization other) => Units.PowerToDb(powers[(int)one] / powers[(int)other]);

        var strongest = Spherical.MaxBy(polarization => powers[(int)polarization]);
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
        var (thetaAxis, phiAxis) = direction.Tangents;
        return Array.ConvertAll(All, polarization =>
        {
            var wanted = ArrayResponse.Basis(polarization, direction).Co;
            var ofTheta = FieldVector.Of(1, thetaAxis).Along(wanted);
            var ofPhi = FieldVector.Of(1, phiAxis).Along(wanted);
            return array.LiveElements.Sum(element => ((ofTheta * theta[element]) + (ofPhi * phi[element])).Power());
        });
    }

    private static double[] Sum(double[] first, double[] second) => [.. first.Zip(second, (one, other) => one + other)];

    /// <summary>Modes have no aim, and radiate all round.</summary>
    private static Direction[] DirectionsOf(Beam beam, Mounting mounting) =>
        beam.Kind is BeamKind.PhaseMode or BeamKind.Coefficients ? AllRound : [Aim.Of(beam).ToDirection(mounting)];
}
