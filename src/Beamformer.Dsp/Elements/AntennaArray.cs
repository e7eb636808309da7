using System.Collections.Immutable;
using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp;

/// <summary>The antennas: where they are, how each radiates, and over which band. Immutable.</summary>
public sealed class AntennaArray
{
    private const long MostResponseBytes = 64 << 20;

    // The boresights again, and the positions unless they are a sphere's, for vector arithmetic.
    private readonly Coordinates _boresights;
    private readonly Coordinates? _positionsM;
    private ImmutableArray<KeepOutZone> _keepOut = [];
    private ImmutableSortedSet<int> _disabled = [];
    private ImmutableSortedSet<int> _silent = [];
    private double? _spacingM;
    private int[]? _liveElements;
    private BoundedCache<(double FrequencyHz, Polarization Polarization), ArrayResponse> _responses = NoResponses();

    /// <summary>An equal-area geodesic sphere of 10v² + 2 elements, numbered by θ and then by φ.</summary>
    /// <param name="subdivisions">v, from 1 to 100.</param>
    /// <param name="radiusM">The sphere's radius.</param>
    public AntennaArray(int subdivisions, double radiusM)
        : this(ArrayLayout.Geodesic(subdivisions, radiusM)) { }

    /// <summary>Elements at any positions, each facing away from the origin. One at the origin faces +z.</summary>
    public AntennaArray(IReadOnlyList<Vector3D> positionsM)
        : this(ArrayLayout.Of(positionsM)) { }

    /// <summary>Any layout: a dome, a spheroid, another grid, or elements with their own boresights and rolls.</summary>
    public AntennaArray(ArrayLayout layout)
    {
        Layout = layout;
        _boresights = new Coordinates([.. layout.Boresights.Select(boresight => boresight.Unit)]);
        _positionsM = layout.IsSphere ? null : new Coordinates(layout.PositionsM);
    }

    /// <summary>The same layout, with nothing else set.</summary>
    internal AntennaArray(AntennaArray other)
        : this(other.Layout) { }

    /// <summary>The elements' positions, boresights and rolls.</summary>
    public ArrayLayout Layout { get; }

    /// <summary>The distance from the origin to the farthest element.</summary>
    public double RadiusM => Layout.RadiusM;

    /// <summary>Each element's position, in wiring order.</summary>
    public ImmutableArray<Vector3D> PositionsM => Layout.PositionsM;

    /// <summary>The number of elements, disabled ones included.</summary>
    public int Count => Layout.Count;

    /// <summary>The pattern of every element, unless <see cref="Imported"/> replaces it. Raised cosine by default.</summary>
    public ElementPattern Element { get; init; } = ElementPattern.RaisedCosine;

    /// <summary>Patterns from a solver or a range, in place of <see cref="Element"/>.</summary>
    public ImportedPatterns? Imported
    {
        get;
        init => field = value?.Validated(Count);
    }

    /// <summary>
    /// The S-matrix at the elements' feeds. Embedded patterns contain the coupling already, so with them it gives only reflections.
    /// </summary>
    public SParameters? Coupling
    {
        get;
        init =>
            field =
                value is null || value.Ports == Count
                    ? value
                    : throw new InvalidInputException(
                        "couplingFile",
                        $"it has {value.Ports} ports, but the array has {Count} elements; give a port for each, in wiring order."
                    );
    }

    /// <summary>What makes an element radiate, which decides the sign with which <see cref="Coupling"/> acts.</summary>
    public CouplingModel CouplingModel { get; init; }

    /// <summary>Commands outside this band are refused. With none, any frequency is taken.</summary>
    public FrequencyBand? Band
    {
        get;
        init => field = value?.Validated("band");
    }

    /// <summary>How the array stands, for commands in azimuth and elevation.</summary>
    public Mounting Mounting
    {
        get;
        init => field = value.Validated();
    } = new();

    /// <summary>The channels' power, the elements' gain and the receivers' noise, with which figures gain EIRP, realised gain and G/T.</summary>
    public RfChain? Rf
    {
        get;
        init => field = value?.Validated();
    }

    /// <summary>Where the array must radiate little. Every solved beam holds their limits, or is refused.</summary>
    public ImmutableArray<KeepOutZone> KeepOut
    {
        get => _keepOut;
        init => _keepOut = ZoneRules.Validated(value);
    }

    /// <summary>Elements that get a weight of zero, and so their highest attenuation.</summary>
    public ImmutableSortedSet<int> Disabled
    {
        get => _disabled;
        init => Unused = _disabled = ValidDisabled(value);
    }

    /// <summary>The boresights. They are the directions of the positions only where <see cref="ArrayLayout.IsRadial"/>.</summary>
    internal ImmutableArray<Direction> Normals => Layout.Boresights;

    /// <summary>The built-in patch, if that is what the elements radiate.</summary>
    internal PatchPattern? Patch => Imported is null ? Element as PatchPattern : null;

    /// <summary>Whether the elements' fields are vectors: imported patterns, or patches.</summary>
    internal bool IsPolarised => Imported is not null || Element is PatchPattern;

    /// <summary>What a calibration has learnt of the antennas.</summary>
    internal LearntResponse? Learnt { get; private set; }

    /// <summary>The elements that get no weight: those that are disabled, and those that a calibration found to be of no use.</summary>
    internal ImmutableSortedSet<int> Unused { get; private set; } = [];

    internal IEnumerable<int> LiveElements => _liveElements ??= [.. Enumerable.Range(0, Count).Except(Unused)];

    /// <summary>
    /// The mean distance between neighbours. For given positions, it is that from each of a sample of them to its nearest.
    /// </summary>
    internal double SpacingM =>
        _spacingM ??= Layout.GridSpacingM
            ?? PositionsM
                .Where((_, element) => element % (1 + (Count / 100)) == 0)
                .Average(position =>
                    PositionsM.Select(other => (other - position).Length).Where(distance => distance > 0).DefaultIfEmpty().Min()
                );

    /// <summary>Whether <see cref="Coupling"/> changes the far field.</summary>
    internal bool IsCoupled => Coupling is not null && Imported?.IsEmbedded != true;

    /// <summary>Whether the elements are all <see cref="Element"/>, facing out of one sphere, so that mode strengths describe them.</summary>
    internal bool IsSphere => Layout.IsSphere && HasModelElements;

    /// <summary>Whether every element radiates <see cref="Element"/>, as a scalar.</summary>
    internal bool HasModelElements => !IsPolarised && Learnt is null;

    /// <summary>Whether it is the paper's sphere, but for any disabled elements.</summary>
    internal bool IsGeodesic => Layout.IsGeodesic && IsSphere && !IsCoupled;

    /// <summary>The same array with other elements disabled.</summary>
    public AntennaArray WithDisabled(IEnumerable<int> elements)
    {
        var copy = Copy();
        copy._disabled = ValidDisabled([.. elements]);
        copy.Unused = ValidDisabled(copy._disabled.Union(_silent));
        return copy;
    }

    internal AntennaArray WithKeepOut(ImmutableArray<KeepOutZone> zones)
    {
        var copy = Copy();
        copy._keepOut = ZoneRules.Validated(zones);
        return copy;
    }

    /// <summary>The radius in radians of phase: 2πa/λ.</summary>
    public double BetaA(double frequencyHz) => 2 * Math.PI * RadiusWavelengths(frequencyHz);

    /// <summary>
    /// What each element radiates towards u at unit drive, g_i(u)·e^{jβ r_i·u}, with any coupling. Only imported patterns and
    /// patches have a polarisation.
    /// </summary>
    public Complex[] Response(Direction direction, double frequencyHz, Polarization polarization = Polarization.Theta) =>
        ResponseAt(frequencyHz, polarization).At(direction).Co;

    /// <summary>The response at a frequency. Those used last are kept, and finding one allocates nothing.</summary>
    internal ArrayResponse ResponseAt(double frequencyHz, Polarization polarization) =>
        _responses.Find((frequencyHz, polarization)) ?? KeepResponse(frequencyHz, polarization);

    internal AntennaArray WithLearnt(LearntResponse? learnt, IEnumerable<int> silent)
    {
        var copy = Copy();
        copy.Learnt = learnt;
        copy._silent = [.. silent];
        return copy.WithDisabled(Disabled);
    }

    /// <summary>
    /// The βa of the sphere that seems to radiate, which sets how finely the field varies. Imported patterns may add to it.
    /// </summary>
    internal double ExtentBetaA(double frequencyHz) =>
        Imported?.Patterns.Max(pattern => pattern.Blend(frequencyHz).Max(part => part.Grid.ExtentBetaA)) is { } own
            ? Imported.HasPositionPhase
                ? Math.Max(BetaA(frequencyHz), own)
                : BetaA(frequencyHz) + own
            : BetaA(frequencyHz);

    internal double RadiusWavelengths(double frequencyHz) => RadiusM * frequencyHz / Units.SpeedOfLightMPerS;

    /// <summary>
    /// The response of uncoupled <see cref="Element"/>s as real and imaginary parts, and its magnitude, in spans of <see cref="Count"/>
    /// values.
    /// </summary>
    internal void ModelResponse(Direction direction, double frequencyHz, Span<double> real, Span<double> imaginary, Span<double> magnitudes)
    {
        var cosines = magnitudes;
        _boresights.Along(direction.Unit, cosines);
        if (_positionsM is null)
        {
            TensorPrimitives.Multiply(cosines, BetaA(frequencyHz), real);
        }
        else
        {
            _positionsM.Along(Math.Tau * frequencyHz / Units.SpeedOfLightMPerS * direction.Unit, real);
        }

        Vectors.LaneTrig.CosSin(real, imaginary);
        Element.ToGains(cosines);
        TensorPrimitives.Multiply<double>(real, magnitudes, real);
        TensorPrimitives.Multiply<double>(imaginary, magnitudes, imaginary);
    }

    private static BoundedCache<(double, Polarization), ArrayResponse> NoResponses() =>
        new(MostResponseBytes, response => response.SizeBytes);

    /// <summary>A copy keeps responses of its own: it may radiate differently, and each response keeps its array alive.</summary>
    private AntennaArray Copy()
    {
        var copy = (AntennaArray)MemberwiseClone();
        copy._responses = NoResponses();
        copy._liveElements = null;
        return copy;
    }

    // Apart from ResponseAt, since a closure is allocated on entry.
    private ArrayResponse KeepResponse(double frequencyHz, Polarization polarization) =>
        _responses.Get((frequencyHz, polarization), () => new ArrayResponse(this, frequencyHz, polarization), CancellationToken.None);

    private ImmutableSortedSet<int> ValidDisabled(ImmutableSortedSet<int> elements)
    {
        foreach (var element in elements)
        {
            Require.InRange(element, 0, Count - 1, "disabled");
        }

        Require.That(elements.Count < Count, "disabled", "every element is disabled; leave at least one.");
        return elements;
    }
}
