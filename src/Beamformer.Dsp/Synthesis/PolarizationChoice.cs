using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Gives a command that names no polarisation the one that the array radiates best towards its beams.</summary>
internal static class PolarizationChoice
{
    // θ stays unless another is better by more than this. A circular element of 3 dB axial ratio gains at least 1.6 dB from its own hand.
    private const double AboutAsGoodDb = 1;

    private static readonly Polarization[] All = Enum.GetValues<Polarization>();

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
        foreach (var command in commands)
        {
            var response = new ArrayResponse(array, command.FrequencyHz, Polarization.Theta);
            foreach (var direction in command.Beams.SelectMany(beam => DirectionsOf(beam, array.Mounting)).Distinct())
            {
                totals = [.. totals.Zip(PowersTowards(array, response, direction), (total, power) => total + power)];
            }
        }

        return Best(totals);
    }

    /// <summary>Takes a power for each polarisation.</summary>
    public static Polarization Best(double[] powers) =>
        Units.PowerToDb(powers.Max() / powers[(int)Polarization.Theta]) > AboutAsGoodDb
            ? All.MaxBy(polarization => powers[(int)polarization])
            : Polarization.Theta;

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

    /// <summary>Modes have no aim, and radiate all round.</summary>
    private static Direction[] DirectionsOf(Beam beam, Mounting mounting) =>
        beam.Kind is BeamKind.PhaseMode or BeamKind.Coefficients ? GeodesicSphere.Directions(2) : [Aim.Of(beam).ToDirection(mounting)];
}
