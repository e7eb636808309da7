using System.Numerics;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>The fields that the present model gives, and how each unknown moves them.</summary>
/// <remarks>Slopes leave out what each antenna has of its own, for the reason at <see cref="AntennaFit.SharedUnit"/>.</remarks>
internal sealed class Linearisation
{
    private const double Nudge = 1e-6;

    private static readonly Vector3D[] Axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    private readonly Scene _scene;
    private readonly LearntElements _shared;
    private readonly List<(Unknown Unknown, Complex[][] Slope)> _ofFields = [];
    private readonly PatternSlopes _patterns;
    private readonly Complex[][][] _byProbe;

    public Linearisation(Scene scene, CancellationToken cancellation)
    {
        _scene = scene;
        _shared = scene.Model.ToElements(withOwn: false);
        var sights = scene.ProbeSights(default);
        var direct = scene.Fields(sights);
        var alike = scene.Fields(sights, _shared);
        _byProbe =
        [
            .. Axes.Cancellable(cancellation)
                .Select(axis => scene.Coupled(Slope(alike, scene.Fields(scene.ProbeSights(Nudge * axis), _shared)))),
        ];
        _patterns = new PatternSlopes(scene.Model, scene.Looks.Count);
        _patterns.Add(sights);
        AddProbe();
        var echoFields = scene.Room.Echoes.Cancellable(cancellation).Select(AddEcho).ToArray();
        Array.ForEach(echoFields, field => AddTo(direct, field));
        AddCentre(echoFields);
        AddPattern();
        Fields = scene.Coupled(direct);
        Shared = [.. _ofFields.Select(entry => entry.Unknown), .. scene.Model.Laws];
    }

    /// <summary>Each antenna's field before the coupling that is learnt.</summary>
    public Complex[][] Fields { get; }

    /// <summary>The unknowns that matter at every look.</summary>
    public Unknown[] Shared { get; }

    /// <summary>How each of <see cref="Shared"/> moves what an antenna's feed gives.</summary>
    public IEnumerable<Complex[]> SharedSlopes(int antenna) =>
        _ofFields
            .Select(entry => _scene.Mixed(entry.Slope, antenna, _shared))
            .Concat(Enumerable.Range(0, Neighbourhood.Laws).Select(law => LawSlope(antenna, law)));

    /// <summary>How a look's own misplacement along each of the room's axes does.</summary>
    public IEnumerable<Complex[]> PlacingSlopes(int antenna) => _byProbe.Select(slope => _scene.Mixed(slope, antenna, _shared));

    public Complex[] RippleSlope(int antenna, int term) => _patterns.Ripples[term][antenna];

    private static void AddTo(Complex[][] sums, Complex[][] table)
    {
        foreach (var (sum, row) in sums.Zip(table))
        {
            ComplexVectors.AddScaled(sum, 1, row);
        }
    }

    private Complex[][] Slope(Complex[][] before, Complex[][] after) =>
        _scene.Table((antenna, look) => (after[antenna][look] - before[antenna][look]) / Nudge);

    private void Add(Unknown unknown, Complex[][] slope) => _ofFields.Add((unknown, _scene.Coupled(slope)));

    private void AddPattern()
    {
        var model = _scene.Model;
        var ripples = model.SharedRipples.Zip(_patterns.Ripples).Where((_, term) => !RippleBasis.IsRound(term));
        foreach (var (unknown, slope) in model.Shape.Zip(_patterns.Shapes).Concat(ripples))
        {
            Add(unknown, slope);
        }
    }

    private void AddProbe()
    {
        var room = _scene.Room;
        _ofFields.AddRange(room.Probe.Zip(_byProbe));
        if (_scene.Array.IsPolarised)
        {
            var cross = _scene.Fields(
                _scene.Sights(look => (room.ProbeOf(look), _scene.Looks[look].Axes.Basis(_scene.Looks[look].Polarization).Cross))
            );
            AddByPolarization(room.CrossPolar, cross);
        }
    }

    /// <summary>Moving the array one way is moving the probe the other, and it swings the echoes' phases.</summary>
    private void AddCentre(Complex[][][] echoFields)
    {
        var room = _scene.Room;
        foreach (var (axis, unknown) in Axes.Zip(room.CentreM))
        {
            var moves = _scene.Looks.Select((look, index) => -1 / room.DistanceM(index) * look.Axes.ToRoom(axis)).ToArray();
            var slope = _scene.Table(
                (antenna, look) =>
                    (moves[look].X * _byProbe[0][antenna][look])
                    + (moves[look].Y * _byProbe[1][antenna][look])
                    + (moves[look].Z * _byProbe[2][antenna][look])
            );
            foreach (var (echo, field) in room.Echoes.Zip(echoFields))
            {
                AddTo(
                    slope,
                    _scene.Coupled(ByLook(field, look => Complex.ImaginaryOne * room.SwingRadPerM(look, echo.Position).Dot(axis)))
                );
            }

            _ofFields.Add((unknown, slope));
        }
    }

    private Complex[][] ByLook(Complex[][] table, Func<int, Complex> factorOf)
    {
        Complex[] factors = [.. Enumerable.Range(0, _scene.Looks.Count).Select(factorOf)];
        return _scene.Table((antenna, look) => factors[look] * table[antenna][look]);
    }

    /// <summary>Gives its field.</summary>
    private Complex[][] AddEcho(Echo echo)
    {
        for (var component = 0; component < echo.Amplitudes[0].Length; component++)
        {
            var alone = _scene.EchoSights(echo.Position, look => _scene.EchoPolarization(look, echo.Position, component), 1);
            AddByPolarization([.. echo.Amplitudes.Select(amplitudes => amplitudes[component])], _scene.Fields(alone, _shared));
        }

        var sights = _scene.EchoSights(echo, nudge: default);
        _patterns.Add(sights);
        var alike = _scene.Fields(sights, _shared);
        foreach (var (axis, unknown) in Axes.Zip(echo.Place))
        {
            Add(unknown, Slope(alike, _scene.Fields(_scene.EchoSights(echo, Nudge * axis), _shared)));
        }

        return _scene.Fields(sights);
    }

    private void AddByPolarization(Unknown[] unknowns, Complex[][] slope)
    {
        foreach (var (index, unknown) in unknowns.Index())
        {
            Add(unknown, ByLook(slope, look => _scene.Room.PolarizationOf(look) == index ? 1 : 0));
        }
    }

    private Complex[] LawSlope(int antenna, int law)
    {
        var slope = new Complex[_scene.Looks.Count];
        foreach (var (slot, other) in _scene.Model.Neighbourhood.Antennas[antenna].Index())
        {
            if (_scene.Model.LawValues[antenna][slot][law] is var value && value != 0)
            {
                ComplexVectors.AddScaled(slope, value, Fields[other]);
            }
        }

        return slope;
    }
}
