namespace Beamformer.Dsp.Tests.Design;

/// <summary>The field of raised-cosine elements behind the default parts, with none of the product's far-field code.</summary>
internal sealed class PlainSum(BeamSolver solver, BeamCommand command)
{
    private readonly double _radPerM = Math.Tau * command.FrequencyHz / 299_792_458;
    private readonly Complex[] _drives =
    [
        .. solver
            .Solve(command)
            .Codes.Select(codes =>
                Complex.FromPolarCoordinates(Math.Pow(10, -0.25 * codes.AttenuationCode / 20), -Math.Tau * codes.PhaseCode / 256)
            ),
    ];

    public static BeamCommand Pencil(double frequencyHz, Direction aim) =>
        new() { FrequencyHz = frequencyHz, Beams = [new Beam { ThetaDeg = aim.ThetaDeg, PhiDeg = aim.PhiDeg }] };

    /// <summary>Each element's share of the field.</summary>
    public IEnumerable<Complex> Shares(Direction direction) =>
        _drives.Select(
            (drive, element) =>
                drive
                * Complex.FromPolarCoordinates(
                    1 + solver.Array.Layout.Boresights[element].Unit.Dot(direction.Unit),
                    _radPerM * solver.Array.PositionsM[element].Dot(direction.Unit)
                )
        );

    public double Power(Direction direction) => Math.Pow(Shares(direction).Aggregate(Complex.Add).Magnitude, 2);

    public double DirectivityDbi(Direction aim)
    {
        var rings = (int)(_radPerM * solver.Array.RadiusM) + 8;
        var mean = MathNet.Numerics.Integration.GaussLegendreRule.Integrate(MeanOnRing, -1, 1, rings) / 2;
        return 10 * Math.Log10(Power(aim) / mean);

        double MeanOnRing(double cosTheta) =>
            Enumerable
                .Range(0, 2 * rings)
                .Average(column => Power(Direction.FromAngles(double.RadiansToDegrees(Math.Acos(cosTheta)), 180.0 * column / rings)));
    }
}
