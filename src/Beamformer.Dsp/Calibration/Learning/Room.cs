using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>An image of the probe that stays where it is in the room while the array turns.</summary>
/// <param name="Place">In the room's axes, in units of the probe's distance.</param>
/// <param name="Amplitudes">For each polarisation of the probe, and each component across the way to the array.</param>
internal sealed record Echo(Unknown[] Place, Unknown[][] Amplitudes)
{
    public Vector3D Position => Room.VectorOf(Place);
}

/// <summary>Where the probe really is, each placing's gain, and the echoes. Angles are in radians, and ranges are relative.</summary>
internal sealed class Room
{
    private const double FarRadii = 1e5;
    private const double ProbeAngle = 0.05;

    // A wrong range looks exactly like another pattern, so the readings cannot correct the one that is given.
    private const double ProbeRange = 0.002;
    private const double PlacingRange = 0.005;
    private const double EchoAmplitude = 0.03;
    private const double FarthestEcho = 8;
    private const double CentreRadii = 0.1;

    private readonly AntennaArray _array;
    private readonly IReadOnlyList<Look> _looks;
    private readonly double _maxTurn;
    private readonly double _betaRadPerM;

    // Never updated.
    private readonly Spread _known = new(1);

    public Room(AntennaArray array, double frequencyHz, IReadOnlyList<Look> looks)
    {
        _array = array;
        _looks = looks;
        _betaRadPerM = Math.Tau * frequencyHz / Units.SpeedOfLightMPerS;
        _maxTurn = 0.5 / Math.Max(1, array.BetaA(frequencyHz));
        Polarizations = [.. looks.Select(look => array.IsPolarised ? look.Polarization : default).Distinct()];
        Probe = [Angle(ProbeAngle, _known), Angle(ProbeAngle, _known), Range(ProbeRange, _known)];
        CentreM = [.. Enumerable.Range(0, 3).Select(_ => new Unknown(false, CentreRadii * array.RadiusM, _known))];
        CrossPolar = [.. Polarizations.Select(_ => new Unknown(true, 0.05, _known))];

        // A positioner repeats itself well and a hand does not, which the readings show.
        var angles = new Spread(0.01);
        Placings = [.. looks.Select(_ => new[] { Angle(1, angles), Angle(1, angles), Range(PlacingRange, _known) })];
        LogGains = [.. looks.Select(_ => new Unknown(true, 1) { MaxStep = 0.7 })];
        Families = [angles];
    }

    public Polarization[] Polarizations { get; }

    /// <summary>The probe's misplacement along the room's axes, at every placing.</summary>
    public Unknown[] Probe { get; }

    /// <summary>The array's origin, from where the positioner's axes cross.</summary>
    public Unknown[] CentreM { get; }

    /// <summary>How much of the opposite polarisation the probe takes.</summary>
    public Unknown[] CrossPolar { get; }

    /// <summary>Each placing's own further misplacement.</summary>
    public Unknown[][] Placings { get; }

    public Unknown[] LogGains { get; }

    public List<Echo> Echoes { get; } = [];

    public Spread[] Families { get; }

    /// <summary>How well a placing's direction is known.</summary>
    public double PointingErrorDeg =>
        double.RadiansToDegrees(
            Math.Sqrt(Probe[0].Variance + Probe[1].Variance + (Placings.Average(own => own[0].Variance + own[1].Variance) / 2))
        );

    public static Vector3D VectorOf(Unknown[] parts) => new(parts[0].Value.Real, parts[1].Value.Real, parts[2].Value.Real);

    public int PolarizationOf(int look) => Math.Max(0, Array.IndexOf(Polarizations, _looks[look].Polarization));

    public Complex GainOf(int look) => Complex.Exp(LogGains[look].Value);

    public double DistanceM(int look) => _looks[look].DistanceM ?? (FarRadii * _array.RadiusM);

    /// <summary>In the room's axes, in units of its distance.</summary>
    public Vector3D ProbeOf(int look) => new Vector3D(0, 0, 1) + VectorOf(Probe) + VectorOf(Placings[look]);

    /// <summary>From there to the array's own frame.</summary>
    public Vector3D PointM(int look, Vector3D room) => (DistanceM(look) * _looks[look].Axes.ToArray(room)) - VectorOf(CentreM);

    /// <summary>
    /// An array off the positioner's axes swings towards an echo and away from the probe as it turns. This is the phase that the echo gains
    /// for each metre of <see cref="CentreM"/>.
    /// </summary>
    public Vector3D SwingRadPerM(int look, Vector3D echo) =>
        _betaRadPerM * _looks[look].Axes.ToArray(echo.Normalized() - ProbeOf(look).Normalized());

    public Complex Swing(int look, Vector3D echo) => Complex.FromPolarCoordinates(1, SwingRadPerM(look, echo).Dot(VectorOf(CentreM)));

    public void AddEcho(Vector3D position)
    {
        double[] parts = [position.X, position.Y, position.Z];
        var components = _array.IsPolarised ? 2 : 1;
        Echoes.Add(
            new Echo(
                [
                    .. parts.Select(part => new Unknown(false, _maxTurn * position.Length)
                    {
                        Value = part,
                        MaxStep = 2 * _maxTurn * position.Length,
                    }),
                ],
                [
                    .. Polarizations.Select(_ =>
                        Enumerable.Range(0, components).Select(_ => new Unknown(true, EchoAmplitude, _known)).ToArray()
                    ),
                ]
            )
        );
    }

    /// <summary>An image cannot be nearer than the probe itself, and the range of a weak one is hardly known.</summary>
    public void KeepEchoesInRange()
    {
        foreach (var echo in Echoes)
        {
            var range = echo.Position.Length;
            Array.ForEach(echo.Place, part => part.Value *= Math.Clamp(range, 1, FarthestEcho) / range);
        }
    }

    private static Unknown Range(double scale, Spread family) => new(false, scale, family) { MaxStep = 0.1 };

    private Unknown Angle(double scale, Spread family) => new(false, scale, family) { MaxStep = _maxTurn };
}
