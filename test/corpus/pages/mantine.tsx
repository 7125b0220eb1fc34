'use client'
// styled by the server: .mantine-Paper-root
// click: text=Forgot your password?

import '@mantine/core/styles.css'
import {
  Button,
  Checkbox,
  createTheme,
  MantineProvider,
  Modal,
  Paper,
  SimpleGrid,
  Stack,
  TextInput,
  Title,
} from '@mantine/core'
import { useDisclosure } from '@mantine/hooks'

const theme = createTheme({ primaryColor: 'grape', fontFamily: 'Verdana, sans-serif' })

export default function Page() {
  const [isOpen, { open, close }] = useDisclosure(false)
  return (
    <MantineProvider theme={theme}>
      <Paper withBorder shadow="sm" p="xl" maw={520} mx="auto" mt="xl">
        <Stack>
          <Title>Welcome back</Title>
          <SimpleGrid cols={{ base: 1, sm: 2 }}>
            <TextInput label="Name" placeholder="Your name" />
            <TextInput label="Email" error="This is no address" />
          </SimpleGrid>
          <Checkbox label="Remember me" defaultChecked />
          <Button onClick={open}>Forgot your password?</Button>
        </Stack>
      </Paper>
      <Modal opened={isOpen} onClose={close} title="Reset your password">
        We will send you a link.
      </Modal>
    </MantineProvider>
  )
}
