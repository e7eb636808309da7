using Beamformer.Hardware.Parts;
using Beamformer.Hardware.Settings;
using static Beamformer.Hardware.Parts.Adar1000Registers;

namespace Beamformer.Hardware.Banks;

/// <summary>Takes ADAR1000s from any state to set up, with both paths off.</summary>
internal static class Adar1000StartUp
{
    private const double BiasStepV = -0.0188;
    private const int BiasFollowsPath = 0x40;
    private const int BiasOutputsOff = 0x20;
    private const int LnaBiasOutputOn = 0x10;

    public static void Run(Adar1000Port port, Adar1000Settings settings)
    {
        // A reset puts 0 V on the amplifiers' gates, and reaches every chip of the select. Whether they are set up cannot be known
        // without MISO, so they are never reset: every register that the driver depends on is written anyway.
        if (!settings.HasExternalBias)
        {
            port.ResetAll(settings.ResetWaitMs);
        }

        port.SetUpInterfaces();
        port.WriteToAll(Switch, SwitchValue(null, settings));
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

    /// <summary>Until its outputs follow the path, a chip gives the "on" registers, so those start at the "off" level too.</summary>
    private static void SetExternalBias(Adar1000Port port, Adar1000Settings settings)
    {
        WriteLevels(port, PaBiasOn, settings.PaBias?.OffV, LnaBiasOn, settings.LnaBias?.OffV);
        WriteLevels(port, PaBiasOff, settings.PaBias?.OffV, LnaBiasOff, settings.LnaBias?.OffV);
        if (settings.HasExternalBias || settings.SwitchDriver)
        {
            var lnaOutput = settings.LnaBias is null ? 0 : LnaBiasOutputOn;
            var outputs = settings.HasExternalBias ? BiasFollowsPath | lnaOutput : BiasOutputsOff;
            port.WriteToAll(BiasControl, (byte)((settings.SwitchPinBit << 7) | outputs));
        }

        WriteLevels(port, PaBiasOn, settings.PaBias?.OnV, LnaBiasOn, settings.LnaBias?.OnV);
    }

    private static void WriteLevels(Adar1000Port port, int firstPaRegister, double? paV, int lnaRegister, double? lnaV)
    {
        for (var channel = 0; paV is not null && channel < Adar1000.ChannelsPerChip; channel++)
        {
            port.WriteToAll(firstPaRegister + channel, BiasCode(paV.Value));
        }

        if (lnaV is not null)
        {
            port.WriteToAll(lnaRegister, BiasCode(lnaV.Value));
        }
    }

    private static byte BiasCode(double volts) => (byte)Math.Round(volts / BiasStepV);
}
