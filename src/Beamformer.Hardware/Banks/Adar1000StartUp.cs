using Beamformer.Hardware.Parts;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Parts.Adar1000Registers;

namespace Beamformer.Hardware.Banks;

/// <summary>Takes ADAR1000s from any state to set up, with both paths off.</summary>
internal static class Adar1000StartUp
{
    private const double BiasStepV = -0.0188;
    private const int BiasFollowsPath = 0x40;
    private const int LnaBiasOutputOn = 0x10;

    public static void Run(Adar1000Port port, Adar1000Settings settings)
    {
        port.ResetAll(settings.ResetWaitMs);
        port.WriteToAll(Switch, SwitchValue(null, settings.SwitchDriver));
        for (var chip = 0; chip < port.ChipCount; chip++)
        {
            // The logic regulator, to 1.8 V.
            port.Write(chip, RegulatorTrimSelect, 0x02);
            port.Write(chip, RegulatorTrim, 0x55);
        }

        port.WriteToAll(Memory, BeamFromRegisters);
        SetExternalBias(port, settings);
        port.WriteToAll(RxLnaBias, 0x08);
        port.WriteToAll(RxBias, (byte)settings.RxBiasCode);
        port.WriteToAll(TxBias, 0x2D);
        port.WriteToAll(TxDriverBias, 0x06);
    }

    private static void SetExternalBias(Adar1000Port port, Adar1000Settings settings)
    {
        for (var channel = 0; settings.PaBias is { } pa && channel < Adar1000.ChannelsPerChip; channel++)
        {
            port.WriteToAll(PaBiasOff + channel, BiasCode(pa.OffV));
            port.WriteToAll(PaBiasOn + channel, BiasCode(pa.OnV));
        }

        if (settings.LnaBias is { } lna)
        {
            port.WriteToAll(LnaBiasOff, BiasCode(lna.OffV));
            port.WriteToAll(LnaBiasOn, BiasCode(lna.OnV));
        }

        // Last, because it turns the bias outputs on. With only a switch to drive, bit 5 keeps them off.
        var hasBias = settings.PaBias is not null || settings.LnaBias is not null;
        if (hasBias || settings.SwitchDriver)
        {
            var bias = hasBias ? BiasFollowsPath | (settings.LnaBias is null ? 0 : LnaBiasOutputOn) : 0x20;
            port.WriteToAll(BiasControl, (byte)((settings.SwitchPinBit << 7) | bias));
        }
    }

    private static byte BiasCode(double volts) => (byte)Math.Round(volts / BiasStepV);
}
