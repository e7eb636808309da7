namespace Beamformer.Dsp.Synthesis;

/// <summary>The shape of a beam.</summary>
public enum BeamKind
{
    /// <summary>A round beam from the degrees up to its order. Its shape does not depend on the frequency.</summary>
    Pencil,

    /// <summary>One spherical harmonic, Y_l^m.</summary>
    PhaseMode,

    /// <summary>Any sum of spherical harmonics.</summary>
    Coefficients,

    /// <summary>The conjugate of the array's response: conventional steering. No compensation applies to it.</summary>
    MaxGain,

    /// <summary>
    /// The partner of the pencil with the same order and taper: two opposite lobes, with a null on the axis. It splits along θ, or with a
    /// roll of 90° along φ.
    /// </summary>
    Difference,

    /// <summary>The nearest pattern of its order to a table of wanted gains.</summary>
    Shaped,

    /// <summary>
    /// Full drive, steered by phase alone, on the elements within <see cref="Beam.ActiveAngleDeg"/> of the aim. The others get their
    /// least drive. No compensation applies to it.
    /// </summary>
    PhaseOnly,
}

/// <summary>How a pencil beam weights its degrees.</summary>
public enum Taper
{
    /// <summary>All alike, which gives the highest directivity: (order + 1)².</summary>
    None,

    /// <summary>Dolph–Chebyshev: every sidelobe at <see cref="Beam.SidelobeDb"/>.</summary>
    Chebyshev,

    /// <summary>cos²(πl/2(L + 1)): a wider beam, whose sidelobes fall away quickly.</summary>
    Hann,
}

/// <summary>One term f_lm·Y_l^m of a wanted pattern.</summary>
/// <param name="L">The degree, from 0 to 200.</param>
/// <param name="M">From −l to l.</param>
/// <param name="Re">The real part of f_lm.</param>
/// <param name="Im">The imaginary part of f_lm.</param>
public sealed record ModeCoefficient(int L, int M, double Re = 0, double Im = 0);

/// <summary>One row of a shaped beam's table, in the beam's own frame.</summary>
/// <param name="ThetaDeg">The angle from the beam's axis.</param>
/// <param name="GainDb">The wanted field, where 0 dB is 1.</param>
/// <param name="PhiDeg">The angle about the axis. Left out in every row, the beam is round.</param>
public sealed record WantedGain(double ThetaDeg, double GainDb, double? PhiDeg = null);

/// <summary>A wanted pattern, turned to a direction given as θ and φ or as azimuth and elevation. Angles left out are 0.</summary>
public sealed record Beam : IAimed
{
    /// <summary>The shape.</summary>
    public BeamKind Kind { get; init; }

    /// <summary>The angle from the array's +z axis, from 0° to 180°.</summary>
    public double? ThetaDeg { get; init; }

    /// <summary>The angle from the array's +x axis towards +y.</summary>
    public double? PhiDeg { get; init; }

    /// <summary>Clockwise from north, through the array's mounting.</summary>
    public double? AzimuthDeg { get; init; }

    /// <summary>Up from the horizon, from −90° to 90°.</summary>
    public double? ElevationDeg { get; init; }

    /// <summary>A turn of the pattern about its own axis.</summary>
    public double? RollDeg { get; init; }

    /// <summary>The highest degree of a pencil, difference or shaped beam. By default, the highest that the array supports well.</summary>
    public int? Order { get; init; }

    /// <summary>The taper of a beam that has an order.</summary>
    public Taper? Taper { get; init; }

    /// <summary>The sidelobe level of a Chebyshev taper, below 0. By default −30 dB.</summary>
    public double? SidelobeDb { get; init; }

    /// <summary>A phase mode's degree, from 0 to 200.</summary>
    public int? L { get; init; }

    /// <summary>A phase mode's azimuthal number, from −l to l. By default 0.</summary>
    public int? M { get; init; }

    /// <summary>The terms of a <see cref="BeamKind.Coefficients"/> beam.</summary>
    public IReadOnlyList<ModeCoefficient>? Coefficients { get; init; }

    /// <summary>The table of a <see cref="BeamKind.Shaped"/> beam. Where it says nothing, nothing is wanted.</summary>
    public IReadOnlyList<WantedGain>? Gains { get; init; }

    /// <summary>
    /// A phaseOnly beam drives the elements whose boresight is within this angle of its aim, from 0° to 180°. By default 90°.
    /// </summary>
    public double? ActiveAngleDeg { get; init; }

    /// <summary>This beam's level in the sum.</summary>
    public double? GainDb { get; init; }

    /// <summary>This beam's phase in the sum.</summary>
    public double? PhaseDeg { get; init; }

    internal bool TakesOrder => Kind is BeamKind.Pencil or BeamKind.Difference or BeamKind.Shaped;

    /// <summary>Whether it comes from the array's response towards its aim, and not from a wanted pattern.</summary>
    internal bool IsConjugate => Kind is BeamKind.MaxGain or BeamKind.PhaseOnly;

    /// <summary>The terms of a beam that is a series. Solving works them out for the kinds that do not list them.</summary>
    internal IReadOnlyList<ModeCoefficient>? Modes
    {
        get => field ?? Coefficients;
        init;
    }

    /// <summary>Its phase with a turn added, within half a turn of 0.</summary>
    internal double PhaseAdvancedDeg(double turnDeg) =>
        Math.Abs(turnDeg) < 1e-9 ? PhaseDeg ?? 0 : Math.Round(Math.IEEERemainder((PhaseDeg ?? 0) + turnDeg, 360), 9);

    internal Beam Advanced(double turnDeg) => Math.Abs(turnDeg) < 1e-9 ? this : this with { PhaseDeg = PhaseAdvancedDeg(turnDeg) };
}
