using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>The antennas as the probe and its echoes see them. Tables are by antenna and then by look, in units of an element's peak.</summary>
internal sealed class Scene
{
    private readonly Rotation[] _orientations;

    // What an embedded pattern's near field has beyond that of a point.
    private readonly Complex[][]? _spreadErrors;

    public Scene(AntennaArray array, double frequencyHz, IReadOnlyList<Look> looks, Neighbourhood neighbourhood)
    {
        Array = array;
        Looks = looks;
        Response = new ArrayResponse(array, frequencyHz, default);
        Model = new AntennaModel(array, Response, neighbourhood, looks.Count);
        Room = new Room(array, frequencyHz, looks);
        Elements = Model.ToElements();
        _orientations = ArrayResponse.OrientationsOf(array);
        if (array.Imported?.IsEmbedded == true)
        {
            _spreadErrors = Table(
                (antenna, look) =>
                    (looks[look].Model[antenna] / Model.Peak)
                    - Sight(antenna, look, Room.ProbeOf(look), ProbePolarization(look)).Configured.Field
            );
        }
    }

    public AntennaArray Array { get; }

    public IReadOnlyList<Look> Looks { get; }

    public ArrayResponse Response { get; }

    public AntennaModel Model { get; }

    public Room Room { get; }

    /// <summary>The <see cref="Model"/> as it was last taken.</summary>
    public LearntElements Elements { get; set; }

    public Complex[][] Table(Func<int, int, Complex> valueOf)
    {
        var table = ComplexVectors.Zeros(Array.Count, Looks.Count);
        for (var antenna = 0; antenna < table.Length; antenna++)
        {
            for (var look = 0; look < Looks.Count; look++)
            {
                table[antenna][look] = valueOf(antenna, look);
            }
        }

        return table;
    }

    public FieldVector ProbePolarization(int look)
    {
        var (co, cross) = Looks[look].Axes.Basis(Looks[look].Polarization);
        return co + (Complex.Conjugate(Room.CrossPolar[Room.PolarizationOf(look)].Value) * cross);
    }

    /// <summary>One of the two linear polarisations of what comes from a place in the room.</summary>
    public FieldVector EchoPolarization(int look, Vector3D place, int component)
    {
        var (theta, phi) = Direction.Along(place).Tangents;
        return FieldVector.Of(1, Looks[look].Axes.ToArray(component == 0 ? theta : phi));
    }

    /// <summary>An antenna's configured field at a place in the room, and the way there in its own frame.</summary>
    public (ConfiguredField Configured, Vector3D Local) Sight(int antenna, int look, Vector3D place, in FieldVector polarization) =>
        SightOf(antenna, Room.PointM(look, place), polarization);

    /// <summary>The same for the probe itself, which may be nudged.</summary>
    public (ConfiguredField Configured, Vector3D Local)[][] ProbeSights(Vector3D nudge) =>
        Sights(look => (Room.ProbeOf(look) + nudge, ProbePolarization(look)), _spreadErrors);

    /// <summary>The same for an echo, with its strength.</summary>
    public (ConfiguredField Configured, Vector3D Local)[][] EchoSights(Echo echo, Vector3D nudge)
    {
        // A field is taken along the conjugate of a polarisation.
        FieldVector Weighted(int look) =>
            echo.Amplitudes[Room.PolarizationOf(look)]
                .Select((amplitude, component) => Complex.Conjugate(amplitude.Value) * EchoPolarization(look, echo.Position, component))
                .Aggregate((a, b) => a + b);
        return !Array.IsPolarised
            ? EchoSights(echo.Position + nudge, _ => default, echo.Amplitudes[0][0].Value)
            : EchoSights(echo.Position + nudge, Weighted, 1);
    }

    public (ConfiguredField Configured, Vector3D Local)[][] EchoSights(
        Vector3D place,
        Func<int, FieldVector> polarizationOf,
        Complex amplitude
    )
    {
        var factors = Looks.Select((_, look) => amplitude * Room.Swing(look, place)).ToArray();
        var sights = Sights(look => (place, polarizationOf(look)));
        return [.. sights.Select(row => row.Zip(factors, (sight, factor) => (factor * sight.Configured, sight.Local)).ToArray())];
    }

    public (ConfiguredField Configured, Vector3D Local)[][] Sights(
        Func<int, (Vector3D Place, FieldVector Polarization)> from,
        Complex[][]? errors = null
    )
    {
        var sources = Enumerable
            .Range(0, Looks.Count)
            .Select(look => from(look) is var (place, axis) ? (Room.PointM(look, place), axis) : default)
            .ToArray();
        return
        [
            .. Enumerable
                .Range(0, Array.Count)
                .Select(antenna =>
                    sources
                        .Select(
                            (source, look) =>
                            {
                                var (configured, local) = SightOf(antenna, source.Item1, source.axis);
                                return (
                                    errors is null ? configured : NearField.Replaced(configured, configured.Field + errors[antenna][look]),
                                    local
                                );
                            }
                        )
                        .ToArray()
                ),
        ];
    }

    public Complex[][] Fields((ConfiguredField Configured, Vector3D Local)[][] sights) => Fields(sights, Elements);

    public Complex[][] Fields((ConfiguredField Configured, Vector3D Local)[][] sights, LearntElements elements) =>
        Table((antenna, look) => elements.FieldOf(antenna, sights[antenna][look].Local, sights[antenna][look].Configured));

    /// <summary>Through the configuration's S-matrix, if it has one.</summary>
    public Complex[][] Coupled(Complex[][] fields)
    {
        if (!Array.IsCoupled)
        {
            return fields;
        }

        var byLook = Enumerable.Range(0, Looks.Count).Select(look => Response.Coupled([.. fields.Select(row => row[look])])).ToArray();
        return Table((antenna, look) => byLook[look][antenna]);
    }

    /// <summary>Through the coupling that has been learnt, to what one antenna's feed gives.</summary>
    public Complex[] Mixed(Complex[][] coupled, int antenna) => Mixed(coupled, antenna, Elements);

    public Complex[] Mixed(Complex[][] coupled, int antenna, LearntElements elements)
    {
        var mixed = new Complex[coupled[0].Length];
        foreach (var (slot, other) in Model.Neighbourhood.Antennas[antenna].Index())
        {
            ComplexVectors.AddScaled(mixed, elements.Mixing[antenna][slot], coupled[other]);
        }

        return mixed;
    }

    private (ConfiguredField Configured, Vector3D Local) SightOf(int antenna, Vector3D pointM, in FieldVector polarization)
    {
        var (towards, path) = NearField.Ray(Array, Response.FrequencyHz, antenna, pointM);
        return (
            path / Model.Peak * Response.Configured(antenna, towards, polarization),
            LearntElements.Local(_orientations[antenna], towards.Unit)
        );
    }
}
