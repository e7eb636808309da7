using System.Numerics;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>Looks for places in the room from which a wave would explain what the fit has left.</summary>
/// <param name="scene">The model.</param>
/// <param name="left">By antenna and look: the whitened residual times the conjugate gain, and the weight of a share there.</param>
internal sealed class EchoSearch(Scene scene, (Complex Pull, double Weight)[][] left)
{
    // In units of the probe's distance. The fit finds the true one.
    private const double TypicalRange = 1.7;
    private const double RearRange = 2.2;

    // Noise alone gives about 10 at its best place.
    private const double LeastScore = 22;
    private const long MostSights = 6_000_000;

    public List<Vector3D> Find(int most, CancellationToken cancellation)
    {
        var betaA = Math.Max(2, scene.Array.BetaA(scene.Response.FrequencyHz));
        var beamDeg = double.RadiansToDegrees(3 / betaA);
        var grid = GeodesicSphere.Directions((int)Math.Min(Math.Ceiling(0.8 * betaA), Limits.MaxSubdivisions));
        var stride = 1 + (int)((long)grid.Length * scene.Array.Count * scene.Looks.Count / MostSights);
        var scores = grid.Cancellable(cancellation).Select(direction => (Direction: direction, Score: Score(direction, stride)));

        // Close to the probe or to another echo, the fit could not tell them apart.
        List<Direction> taken = [Direction.FromAngles(0, 0), .. scene.Room.Echoes.Select(echo => Direction.Along(echo.Position))];
        List<Vector3D> found = [];
        var ranked = scores.OrderByDescending(entry => entry.Score).ToArray();
        foreach (var (direction, _) in ranked.TakeWhile(entry => entry.Score > Math.Max(LeastScore, 0.3 * ranked[0].Score)))
        {
            if (found.Count < most && taken.All(other => other.AngleToDeg(direction) > beamDeg))
            {
                taken.Add(direction);
                found.Add(TypicalRange * direction.Unit);
            }
        }

        // A wall straight behind the array looks like a back lobe, so the pattern has taken its echo and left nothing to find.
        // A room with other echoes is given that one too, and the fit then keeps the simpler account.
        var behind = Direction.FromAngles(180, 0);
        if (found.Count > 0 && taken.All(other => other.AngleToDeg(behind) > beamDeg))
        {
            found.Add(RearRange * behind.Unit);
        }

        return found;
    }

    /// <summary>How much of χ² an echo from there would take away, going by every so many looks.</summary>
    private double Score(Direction direction, int stride)
    {
        var place = TypicalRange * direction.Unit;
        var components = scene.Array.IsPolarised ? 2 : 1;
        var sums = new (Complex Pull, double Weight)[components * scene.Room.Polarizations.Length];
        for (var look = 0; look < scene.Looks.Count; look += stride)
        {
            var swing = scene.Room.Swing(look, place);
            for (var component = 0; component < components; component++)
            {
                var polarization = scene.EchoPolarization(look, place, component);
                ref var sum = ref sums[(components * scene.Room.PolarizationOf(look)) + component];
                for (var antenna = 0; antenna < left.Length; antenna++)
                {
                    var (configured, local) = scene.Sight(antenna, look, place, polarization);
                    var field = swing * scene.Elements.FieldOf(antenna, local, configured);
                    sum.Pull += Complex.Conjugate(field) * left[antenna][look].Pull;
                    sum.Weight += field.Power() * left[antenna][look].Weight;
                }
            }
        }

        return sums.Max(sum => sum.Weight > 0 ? sum.Pull.Power() / sum.Weight : 0);
    }
}
