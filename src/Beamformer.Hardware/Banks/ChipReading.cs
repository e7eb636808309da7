namespace Beamformer.Hardware;

/// <summary>The temperature of one chip that has a sensor.</summary>
public sealed class ChipReading
{
    internal ChipReading(int select, int chip, int code, double temperatureC) =>
        (Select, Chip, Code, TemperatureC) = (select, chip, code, temperatureC);

    /// <summary>The chip's select line.</summary>
    public int Select { get; }

    /// <summary>Its address on that line.</summary>
    public int Chip { get; }

    /// <summary>The sensor's raw code.</summary>
    public int Code { get; }

    /// <summary>The code, converted with the bank's slope and offset.</summary>
    public double TemperatureC { get; }
}
