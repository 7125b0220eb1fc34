'use client'
// styled by the server: .chakra-card__root
// click: text=Read the terms

import {
  Badge,
  Button,
  Card,
  ChakraProvider,
  Dialog,
  defaultSystem,
  Field,
  Heading,
  HStack,
  Input,
  Portal,
} from '@chakra-ui/react'

export default function Page() {
  return (
    <ChakraProvider value={defaultSystem}>
      <Card.Root maxW="md" mx="auto" mt="12">
        <Card.Body gap="4">
          <HStack>
            <Heading as="h1">Join the club</Heading>
            <Badge colorPalette="green">New</Badge>
          </HStack>
          <Field.Root required>
            <Field.Label>Email</Field.Label>
            <Input placeholder="you@example.com" />
          </Field.Root>
          <Dialog.Root>
            <Dialog.Trigger asChild>
              <Button colorPalette="teal">Read the terms</Button>
            </Dialog.Trigger>
            <Portal>
              <Dialog.Backdrop />
              <Dialog.Positioner>
                <Dialog.Content>
                  <Dialog.Header>
                    <Dialog.Title>Terms</Dialog.Title>
                  </Dialog.Header>
                  <Dialog.Body>Be kind to the other members.</Dialog.Body>
                </Dialog.Content>
              </Dialog.Positioner>
            </Portal>
          </Dialog.Root>
        </Card.Body>
      </Card.Root>
    </ChakraProvider>
  )
}
