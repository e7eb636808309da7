namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>
/// The variance that a family of unknowns is expected to have. It is learnt from the readings by MacKay's rule: the sum of their squares
/// over the number of them that the readings decide. So a family that the array does not have fades out.
/// </summary>
internal sealed class Spread(double typical)
{
    // One imagined unknown of the present size steadies a family that the readings hardly decide.
    private const double Inertia = 0.5;
    private const double MostFall = 0.2;
    private const double MostGrowth = 10;

    private double _squares;
    private double _decided;

    public double Variance { get; private set; } = typical * typical;

    public void Add(double square, double decided)
    {
        _squares += square;
        _decided += decided;
    }

    public void Restart(double deviation) => Variance = deviation * deviation;

    /// <summary>Takes in what has been added, and starts afresh.</summary>
    public void Update()
    {
        var ratio = ((_squares / Variance) + Inertia) / (_decided + Inertia);
        Variance = Math.Clamp(Variance * Math.Clamp(ratio, MostFall, MostGrowth), 1e-8 * typical * typical, 400 * typical * typical);
        _squares = 0;
        _decided = 0;
    }
}
