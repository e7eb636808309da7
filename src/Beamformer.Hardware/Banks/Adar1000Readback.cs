using System.Diagnostics;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Parts.Adar1000Registers;

namespace Beamformer.Hardware.Banks;

/// <summary>What can be learnt from ADAR1000s whose MISO is wired.</summary>
internal static class Adar1000Readback
{
    private const int ConversionTimeoutMs = 100;
    private const byte AdcOn = 0x60;
    private const byte AdcStart = 0x70;
    private const byte AdcFinished = 0x01;

    /// <summary>The ID registers' values are not known, so a chip proves itself by returning a pattern and its complement.</summary>
    public static void CheckScratchpads(Adar1000Port port)
    {
        for (var chip = 0; chip < port.ChipCount; chip++)
        {
            port.BeginReading(chip);
            foreach (var pattern in new[] { (byte)~MarkOf(chip), MarkOf(chip) })
            {
                port.Write(chip, Scratchpad, pattern);
                var answer = port.ReadFrom(chip, Scratchpad);
                if (answer != pattern)
                {
                    throw new LinkException(
                        $"{port.NameOf(chip)} does not answer: its scratchpad read {answer:X2}, not {pattern:X2}; "
                            + "check its power, address straps and MISO, or set \"readback\": false if the board has no MISO."
                    );
                }
            }

            port.EndReading(chip);
        }
    }

    public static ChipReading[] ReadTemperatures(Adar1000Port port, Adar1000Settings settings)
    {
        // The result register keeps its old value until a conversion is started afresh.
        port.WriteToAll(AdcControl, AdcOn);
        port.WriteToAll(AdcControl, AdcStart);
        var readings = new ChipReading[port.ChipCount];
        for (var chip = 0; chip < readings.Length; chip++)
        {
            port.BeginReading(chip);
            if (port.ReadFrom(chip, Scratchpad) != MarkOf(chip))
            {
                throw new LinkException($"{port.NameOf(chip)} has lost its set-up or stopped answering; check its power and MISO.");
            }

            AwaitConversion(port, chip);
            var code = port.ReadFrom(chip, AdcResult);
            port.EndReading(chip);
            readings[chip] = new ChipReading(port.Select, chip, code, (settings.TemperatureSlopeC * code) + settings.TemperatureOffsetC);
        }

        return readings;
    }

    /// <summary>What the check leaves in a chip's scratchpad, where it shows later that the chip has not been reset.</summary>
    private static byte MarkOf(int chip) => (byte)(0xA5 + chip);

    private static void AwaitConversion(Adar1000Port port, int chip)
    {
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            // The time is taken before the read, so that a host that was held up does not blame the chip.
            var isLate = Stopwatch.GetElapsedTime(started).TotalMilliseconds > ConversionTimeoutMs;
            if ((port.ReadFrom(chip, AdcControl) & AdcFinished) != 0)
            {
                return;
            }

            if (isLate)
            {
                throw new LinkException(
                    $"{port.NameOf(chip)} did not finish measuring its temperature within {ConversionTimeoutMs} ms; check its supplies."
                );
            }

            Thread.Sleep(1);
        }
    }
}
